package org.chainfold.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.chainfold.language.Expr;
import org.chainfold.language.PropertyFile;
import org.chainfold.language.prism.PropertySyntax;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The grammar of properties, against those of PRISM and Storm. */
class GrammarTest {
  // From the loosest to the tightest, as PRISM's manual lists them.
  private static final List<List<String>> LEVELS =
      List.of(
          List.of("U", "W", "R", "U<=3"),
          List.of("F", "G", "X", "F[1,2]", "G>=1"),
          List.of("?"),
          List.of("=>"),
          List.of("<=>"),
          List.of("|"),
          List.of("&"),
          List.of("!"),
          List.of("=", "!="),
          List.of("<", "<=", ">", ">="),
          List.of("+", "-"),
          List.of("*", "/"),
          List.of("^"),
          List.of("negative"));
  private static final int TEMPORAL = 2;
  private static final int NUMERIC = 10;

  /** A formula with all brackets and with the fewest, and the level of its top. */
  private record Written(String full, String bare, int level) {
    String within(int least) {
      return level < least ? "(" + bare + ")" : bare;
    }
  }

  private static Written random(Random random, int depth, int loosest) {
    if (depth == 0) {
      String atom = List.of("a", "b", "2", "max(a,1)").get(random.nextInt(4));
      return new Written(atom, atom, LEVELS.size());
    }
    int level = loosest + random.nextInt(LEVELS.size() - loosest);
    String symbol = LEVELS.get(level).get(random.nextInt(LEVELS.get(level).size()));
    int inner = level >= NUMERIC - 1 ? NUMERIC : 0;
    Written a = random(random, random.nextInt(depth), inner);
    Written b = random(random, depth - 1, inner);
    // A minus after F would be taken for a subtraction, as F may be a name.
    String last =
        level < TEMPORAL && b.bare.startsWith("-")
            ? "(" + b.bare + ")"
            : b.within(Math.max(1, level));
    if (level == 1 || symbol.equals("!") || symbol.equals("negative")) {
      String prefix = symbol.equals("negative") ? "-" : symbol + " ";
      return new Written("(" + prefix + "(" + b.full + "))", prefix + last, level);
    } else if (symbol.equals("?")) {
      return new Written(
          "(" + a.full + " ? " + a.full + " : " + b.full + ")",
          a.within(level + 1) + " ? " + a.within(level + 1) + " : " + last,
          level);
    }
    boolean groupsRight = level == 0 || symbol.equals("=>") || symbol.equals("^");
    return new Written(
        "(" + a.full + " " + symbol + " (" + b.full + "))",
        a.within(groupsRight ? level + 1 : level)
            + " "
            + symbol
            + " "
            + (groupsRight ? last : b.within(level + 1)),
        level);
  }

  private static PropertyFile.Entry parsed(String property) {
    return PropertySyntax.parse(property).entries().get(0);
  }

  private static String tree(String property) {
    assertThat(parsed(property).fault()).as(property).isEmpty();
    return tree(parsed(property).formula());
  }

  private static String tree(Expr node) {
    return node.kind() + node.text() + node.operands().stream().map(GrammarTest::tree).toList();
  }

  @Test
  void aFormulaMeansTheSameWithTheFewestBracketsAsWithAll() {
    for (int seed = 0; seed < 3000; seed++) {
      Written formula = random(new Random(new SplittableRandom(seed).nextLong()), 4, 0);
      assertThat(tree("P=? [ " + formula.bare + " ]"))
          .as(formula.bare)
          .isEqualTo(tree("P=? [ " + formula.full + " ]"));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          P=? [ F a U b ]                       # P=? [ (F a) U b ]
          P=? [ X a W G b ]                     # P=? [ (X a) W (G b) ]
          P=? [ !F a & b R c ]                  # P=? [ (!(F (a & b))) R c ]
          P=? [ a & X b U c ]                   # P=? [ (a & (X b)) U c ]
          P=? [ F time<=5 R b ]                 # P=? [ (F (time<=5)) R b ]
          P=? [ F steps<=5 & b ]                # P=? [ F ((steps<=5) & b) ]
          P=? [ F<=T (a) ]                      # P=? [ F<=(T) a ]
          P=? [ F a = !b ]                      # P=? [ F (a = (!b)) ]
          P=? [ F time<=5 b ]                   # P=? [ F<=5 b ]
          P=? [ a U steps[1,5] b ]              # P=? [ a U^{steps[1,5]} b ]
          P=? [ F rew{"r"}<=5,steps>2 b ]       # P=? [ F^{rew{"r"}<=5,steps>2} b ]
          P=? [ F{rew{"r"}<=5,<=3} b ]          # P=? [ F^{rew{"r"}<=5,time<=3} b ]
          P=? [ F rew<=5 b ]                    # P=? [ F^{rew<=5} b ]
          P=? [ F>=2,<=5 b ]                    # P=? [ F[2,5] b ]
          Pminmax=? [ F b ]                     # P=? [ F b ]
          P max=? [ F b ]                       # P=? [ F b ]
          R=? [ C<=3discount=1/2 ]              # R=? [ C{discount=1/2}<=3 ]
          R=? [ C time<=3 discount=d ]          # R=? [ C{discount=d}<=3 ]
          R=? [ MP ]                            # R=? [ S ]
          R=? [ S>0.5 [ a ] ]                   # R=? [ (S>0.5 [ a ]) ]
          R=? [ C {"init"}{max} ]               # filter(max, R=? [ C ], "init")
          filter(values, P=? [ F b ], a)        # filter(range, P=? [ F b ], a)
          P=? [ F a | b || F c ]                # P=? [ (F (a | b)) || (F c) ]
          P=? [ F<=T exactlyOneOf(a, b) ]       # P=? [ F<=T (a?1:0) + (b?1:0) = 1 ]
          atLeastOneOf(a)                       # (a?1:0) >= 1
          atMostOneOf(a, b, c)                  # (a?1:0) + ((b?1:0) + (c?1:0)) <= 1
          """)
  void bothSpellingsAreOneFormula(String one, String other) {
    assertThat(tree(one)).isEqualTo(tree(other));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          quantile(t, P>=0.9 [ F<=t b ])           # quantile is not supported
          multi(P>=0.9 [ F a ], R=? [ C ])         # multi-objective
          multilex(P=? [ F a ], R=? [ C ])         # multi-objective
          P=? [ multi(F<=1 a, F<=2 b) ]            # join them with &
          P=? [ HOA: { "a.hoa", "p" -> a } ]       # HOA
          <<1>> P=? [ F a ]                        # strategies
          P=? [ F x%2=0 ]                          # write mod(a, b)
          R=? [ C{"cost"}<=3 ]                     # a sum up to a bound on a reward
          R=? [ C^{rew{"cost"}<=3} ]               # a sum up to a bound on a reward
          R=? [ C steps<=3 ]                       # a sum up to a bound on a reward
          R(path){"cost"}=? [ F a ]                # the modifier (path)
          P=? [ F a || b ]                         # for 'or' write |
          P=? [ F<=1,<=2 a ]                       # bounded twice
          """)
  void whatIsNotSupportedIsRefusedByName(String property, String reason) {
    assertThat(parsed(property).fault()).contains(reason);
  }
}
