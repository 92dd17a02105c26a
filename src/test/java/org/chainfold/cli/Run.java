package org.chainfold.cli;

import java.util.Arrays;
import java.io.IOException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.PrintWriter;
import java.io.StringWriter;
import static org.assertj.core.api.Assertions.assertThat;
/** One command, run in this JVM. */
record Run(int code, String out, String err) {
  static Run of(Object... arguments) {
    System.setProperty("chainfold.home", ".");
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int code = Main.run(Arrays.stream(arguments).map(Object::toString).toArray(String[]::new), new PrintWriter(out), new PrintWriter(err));
    return new Run(code, out.toString(), err.toString());
  }

  JsonNode json() throws IOException {
    assertThat(code).as(err).isZero();
    return new ObjectMapper().readTree(out);
  }
}
