package servers;

import java.io.IOException;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** A Spring Boot application that leaves its failures to Tomcat. */
@SpringBootApplication
@RestController
public class App {
  @GetMapping("/{fault}")
  void fail(@PathVariable("fault") String fault) throws IOException {
    Faults.cause(fault);
  }
}
