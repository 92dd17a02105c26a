package org.chainfold.check;

import java.util.List;
import java.util.Random;

/** A small random program whose modules move together and alone, and read each other in cycles. */
record RandomModules(String text, boolean isDiscrete, int[] highs) {
  static RandomModules of(Random random) {
    boolean isDiscrete = random.nextBoolean();
    int modules = 2 + random.nextInt(3);
    int[] highs = random.ints(modules, 1, modules == 2 ? 14 : 7 - modules).toArray();
    boolean hasStarts = random.nextInt(4) == 0;
    StringBuilder text = new StringBuilder(isDiscrete ? "dtmc\n" : "ctmc\n");
    for (int i = 0; i < highs.length; i++) {
      text.append(
          "module m%d x%d : [0..%d]%s;\n"
              .formatted(i, i, highs[i], hasStarts ? "" : " init " + random.nextInt(highs[i] + 1)));
      for (String action : List.of("go", "go", "go", "also", "")) {
        if (action.equals("go") || random.nextBoolean()) {
          text.append(command(action, i, highs, isDiscrete, random));
        }
      }
      text.append("endmodule\n");
    }
    text.append(hasStarts ? "init x0 = 0 endinit\n" : "");
    text.append("rewards \"gain\" x0 > 0 : x1 + 0.5; [go] x1 = 0 : 2; endrewards\n");
    text.append("rewards \"net\" true : 3 * x0 - 0.7; endrewards\n");
    return new RandomModules(text.toString(), isDiscrete, highs);
  }

  private static String command(
      String action, int own, int[] highs, boolean isDiscrete, Random random) {
    int other = random.nextInt(highs.length);
    String guard =
        List.of("true", "true", "x%d <= x%d".formatted(own, other), "x%d != 1".formatted(other))
            .get(random.nextInt(4));
    List<String> updates =
        List.of(
            "min(x%d + 1, %d)".formatted(own, highs[own]),
            "max(x%d - 1, 0)".formatted(own),
            "min(x%d, %d)".formatted(other, highs[own]),
            "0");
    String first = random.nextBoolean() ? "0.3" : "1 / (2 + x%d)".formatted(other);
    return "[%s] %s -> %s : (x%d' = %s) + %s : (x%d' = %s);\n"
        .formatted(
            action,
            guard,
            first,
            own,
            updates.get(0),
            isDiscrete ? "1 - " + first : "0.8",
            own,
            updates.get(1 + random.nextInt(3)));
  }

  String property(Random random) {
    String goal =
        "x%d = %d".formatted(1, random.nextInt(highs[1] + 1))
            + (random.nextBoolean() ? " & x0 > 0" : "");
    String stay = "x0 + x%d < %d".formatted(highs.length - 1, 2 + random.nextInt(4));
    String time =
        isDiscrete
            ? List.of("1", "7", "150").get(random.nextInt(3))
            : List.of("0.05", "1.5", "30").get(random.nextInt(3));
    List<String> all =
        List.of(
            "P=? [ F<=T goal ]",
            "P=? [ stay U<=T goal ]",
            "P=? [ G<=T stay ]",
            "1 - P=? [ F=T goal ]",
            "P=? [ stay W<=T goal ]",
            "P=? [ goal R<=T stay ]",
            "P>0.4 [ F<=T goal ]",
            "P=? [ stay U goal ]",
            "P=? [ stay W goal ]",
            "R{\"gain\"}=? [ C<=T ]",
            "R{\"net\"}=? [ I=T ]",
            "R{\"gain\"}=? [ F goal ]",
            "filter(max, R{\"gain\"}=? [ F goal ], \"init\")",
            "S=? [ goal ]",
            "R{\"gain\"}=? [ S ]",
            "R{\"net\"}=? [ S ]");
    return all.get(random.nextInt(all.size()))
        .replace("goal", "(" + goal + ")")
        .replace("stay", "(" + stay + ")")
        .replace("=T", "=" + time);
  }
}
