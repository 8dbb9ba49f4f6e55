package io.github.jrlimit.internal.text.formats;

import static io.github.jrlimit.internal.text.formats.Texts.assertRefused;
import static io.github.jrlimit.internal.text.formats.Texts.lines;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whatever has none of the formats gets one refusal, which lists them. */
class OtherFormatsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {"default-ulimits": {"nofile": {"Soft": 1, "Hard": 2}}}
          [\\n  {\\n    "Name": "nofile"\\n  }\\n]
          [{"type": "RLIMIT_NOFILE", "soft": 1, "hard": 2}]
          "Ulimits": [
          <?xml version="1.0"?>\\n<plist version="1.0">\\n<dict>
          <key>SoftResourceLimits</key>
          default:\\\\n  :openfiles-cur=64:\\\\n  :tc=base:
          :openfiles=64:\\
          daemon:openfiles=64:tc=default:
          * soft nofile 64\\n* hard nofile 128
          @staff - stack 8192
          $ ulimit -a\\ncore file size   (blocks, -c) 0
          core file size   (blocks, -c) 0\\nopen files   (-n) 64
          cpu time   (seconds, -t)  unlimited
          core file size (blocks)   (-c) 0
          time(seconds)   unlimited\\nnofiles   64
          -n: file descriptors   64
          ulimit -Sn 64
          docker run --rm --ulimit nofile=64:128 db
          docker run \\\\n  --ulimit nofile=64 db
          prlimit --nofile=64 db
          /proc/1/limits:Max open files 8 80 files
          limits:9:Max open files 8 80 files
          9:Max open files 8 80 files
          a.service:LimitNOFILE=64
          RESOURCE DESCRIPTION SOFT HARD UNITS\\nNOFILE max number of open files 8 80 files
          NOFILE max number of open files 8 80 files
          **nofile=64**
          [database]\\nHost=db
          User=app
          """)
  void otherFormatsGetTheGeneralRefusal(String text) {
    assertRefused(
        lines(text),
        1,
        "none of the formats",
        "name=value entries",
        "a systemd or Quadlet unit",
        "systemctl show",
        "Compose",
        "/proc/PID/limits",
        "; write name=soft:hard with units");
  }
}
