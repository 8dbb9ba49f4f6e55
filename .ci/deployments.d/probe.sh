#!/bin/sh
# Runs Probe.java, with few threads and little to load. A JDK before 25 ignores the cache.
# The cache must hold no machine code, as it is made on another processor than the guest's.
here=${0%/*}
exec "$here/jre/bin/java" -XX:+IgnoreUnrecognizedVMOptions \
  -XX:+UnlockDiagnosticVMOptions -XX:-AOTAdapterCaching \
  "-XX:${PROBE_CACHE:-AOTCache}=$here/probe.aot" -XX:+UseSerialGC -XX:TieredStopAtLevel=1 \
  -XX:CICompilerCount=1 -XX:-UsePerfData -Xmx64m -Xlog:disable \
  --enable-native-access=ALL-UNNAMED -cp "$here/probe.jar:$here/jrlimit.jar" Probe "$@" 2>&1
