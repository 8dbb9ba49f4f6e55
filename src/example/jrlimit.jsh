import io.github.jrlimit.*;
import static io.github.jrlimit.Resource.*;

ResourceLimits limits = ResourceLimits.current();

void table() {
  System.out.println(limits.report());
}

System.out.println("jrlimit is ready. Try table() or limits.get(NOFILE).");
