package org.chainfold.language;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.chainfold.language.prism.PrismLanguage;

class GuardIndexTest {
  private static final List<String> RELATIONS = List.of("=", "=", "=", "<", "<=", ">", ">=", "!=");

  @Property(seed = "1", tries = 100)
  void findsTheGuardsThatHoldAndInTheirOrder(@ForAll long seed) {
    Random random = new Random(seed);
    Scope scope = new Scope();
    IntStream.range(0, 4)
        .forEach(
            index ->
                scope.addVariable(
                    "v" + index, index == 3 ? Term.Type.BOOL : Term.Type.INT, index, 1));
    Supplier<String> test =
        () ->
            random.nextInt(5) == 0
                ? (random.nextBoolean() ? "v3" : "!v3")
                : "v"
                    + random.nextInt(3)
                    + RELATIONS.get(random.nextInt(RELATIONS.size()))
                    + " "
                    + (random.nextInt(7) - 3)
                    + (random.nextInt(9) == 0 ? ".5" : "");
    List<Term> conditions =
        Stream.generate(
                () ->
                    Stream.generate(test)
                        .limit(1 + random.nextInt(4))
                        .collect(Collectors.joining("&")))
            .limit(1 + random.nextInt(60))
            .map(text -> scope.compile(PrismLanguage.expression(text), Map.of()))
            .toList();
    Guard[] guards = conditions.stream().map(Guard::of).toArray(Guard[]::new);
    GuardIndex index = new GuardIndex(guards);
    for (int trial = 0; trial < 50; trial++) {
      int[] values = {
        random.nextInt(11) - 5, random.nextInt(7) - 3, random.nextInt(11) - 5, random.nextInt(2)
      };
      assertThat(
              Arrays.stream(index.candidates(values))
                  .filter(guard -> guards[guard].holds(values))
                  .toArray())
          .isEqualTo(
              IntStream.range(0, guards.length)
                  .filter(guard -> conditions.get(guard).bools().test(values))
                  .toArray());
    }
  }
}
