package org.chainfold.testing;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Model;
import org.chainfold.check.Checker;
import org.chainfold.check.Properties;
import org.chainfold.io.ModelReader;

/** What Jazzer calls: any bytes must end in a result or a refusal, whatever they are taken for. */
public final class FuzzTarget {
  private static final ModelReader READER = new ModelReader().maxStates(300);
  private static final String PROGRAM =
      """
      dtmc
      const double p = 0.5;
      module m s:[0..2]; [] s<2 -> p:(s'=s+1) + 1-p:(s'=0); endmodule
      label "goal" = s=2;
      rewards "cost" true : s; endrewards
      """;

  private static String kind;
  private static Path folder;
  private static Path program;
  private static Path table;
  private static Model model;

  private FuzzTarget() {}

  public static void fuzzerInitialize(String[] arguments) throws IOException {
    kind = arguments[0];
    folder = Files.createTempDirectory("fuzz");
    program = Fixtures.write(folder, "m.prism", PROGRAM);
    table = Fixtures.write(folder, "m.csv", ",Well,Ill\nWell,0.9,0.1\nIll,0.5,0.5\n");
    model = READER.read(program);
  }

  public static void fuzzerTestOneInput(byte[] bytes) {
    Path file = Fixtures.write(folder, "input", Seeds.packed(bytes));
    try {
      switch (kind) {
        case "model" -> READER.readLazily(file).build();
        case "states" -> READER.states(file).read(table);
        case "schedule" -> READER.schedule(file).read(program);
        case "properties" ->
            Checker.of(model)
                .check(Properties.parse(new String(bytes, StandardCharsets.UTF_8), "input"));
        default -> throw new IllegalArgumentException("no such kind of input: " + kind);
      }
    } catch (InputException refusal) {
      if (refusal.getMessage().matches("(?s).*java\\.\\w+\\.\\w+Exception.*")) {
        throw new AssertionError("the refusal is not in the user's terms", refusal);
      }
    }
  }
}
