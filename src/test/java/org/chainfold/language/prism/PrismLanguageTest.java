package org.chainfold.language.prism;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.chainfold.chain.InputException;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.SizeLimits;
import org.chainfold.language.ProgramSpace;
import org.chainfold.linalg.Compute;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PrismLanguageTest {
  private static Model build(String text, Map<String, String> constants) {
    return new ProgramSpace(
            PrismLanguage.compile(text, constants, null), "m.prism", Compute.plain())
        .build(new SizeLimits(50_000));
  }

  private static Model build(String text) {
    return build(text, Map.of());
  }

  private static List<String> names(Model model) {
    return IntStream.range(0, model.chain().states()).mapToObj(model::stateName).toList();
  }

  private static Map<String, Double> firstRow(Model model) {
    Map<String, Double> row = new HashMap<>();
    model
        .chain()
        .weights()
        .forEach(
            (from, to, weight) ->
                row.compute(model.stateName(to), (name, old) -> from == 0 ? (Double) weight : old));
    return row;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      textBlock =
          """
          -3^2 ~ 9
          2^x^2 ~ 512
          7/2 + 007 + .5 + 1e1 ~ 21
          10 - x - 2 * x / 4 ~ 5.5
          !x=1 ? 1 : 0 ~ 1
          x<-1 | x>3 | x<=2 | x>=4 | x!=3 ? 1 : 0 ~ 0
          x>2 & x<4 & x>=3 & x<=3 & x=3.0 & 2<x ? 1 : 0 ~ 1
          false => false => false ? 1 : 0 ~ 1
          true | false & false <=> true ? 1 : 0 ~ 1
          (x=3) != (x=4) ? 1 : 0 ~ 1
          x=1 ? 10 : x=3 ? 30 : 50 ~ 30
          x=3 | mod(1,0)=0 ? 1 : 0 ~ 1
          round(-2.5) * 10 + round(2.5) ~ -17
          floor(-x/2) * 10 + ceil(x/2) ~ -18
          mod(-1,5) + pow(4.0,-1) + pow(x,2) ~ 13.25
          log(8,2) + func(max,1,x,2) + min(x) + min(x,2.5) ~ 11.5
          2 * sum ~ 8
          later ~ 6
          (x+1497)*(x+1496)*(x+1495)/1e9 ~ 3.368253
          pow(x*1000,3)/1e9 + max(x*1000000*1000,1)/1e9 + floor(x*1e9)/1e9 ~ 33
          mod(x*1000000*1000,7) + (x+2147483647>0 ? 1 : 0) - 100000*100000/1e10 ~ 4
          1/(-x*0) > 0 ? 1 : 0 ~ 1
          """)
  void evaluatesAsPrismDoes(String expression, double value) {
    Model model =
        build(
            "ctmc formula sum = x+1; const later = early*2; const int early = 3; module m x:[0..4]"
                + " init 3; endmodule rewards \"r\" true : "
                + expression
                + "; endrewards");
    assertThat(model.reward("r")).containsExactly(new double[] {value}, within(1e-14));
  }

  @Test
  void ordersStatesByValueWithGlobalsFirst() {
    Model model =
        build(
            "ctmc module m x:[-2..10] init 10; b:bool; [] x=10 -> (x'=9)&(b'=true); [] x=9 ->"
                + " 1:(x'=-2) + 1:(g'=0); endmodule global g:[0..1] init 1;");
    assertThat(names(model))
        .containsExactly(
            "(g=0,x=-2,b=true)",
            "(g=0,x=9,b=true)",
            "(g=1,x=-2,b=true)",
            "(g=1,x=9,b=true)",
            "(g=1,x=10,b=false)");
    assertThat(model.initial()).containsExactly(0, 0, 0, 0, 1);
    assertThat(model.label("deadlock").stream()).containsExactly(0, 2);
  }

  @Test
  void ordersStatesThatSpanSeveralWords() {
    Model model =
        build(
            "ctmc module m a:int; b:int; c:int; [] a=0 -> 1:(a'=1)&(c'=-5) + 1:(a'=1)&(c'=7) +"
                + " 1:(a'=-1)&(b'=9); endmodule");
    assertThat(names(model))
        .containsExactly("(a=-1,b=9,c=0)", "(a=0,b=0,c=0)", "(a=1,b=0,c=-5)", "(a=1,b=0,c=7)");
  }

  @Test
  void synchronisedRatesMultiplyAndAssignmentsAreSimultaneous() {
    Model model =
        build(
            """
            ctmc
            module a x:[0..2]; [go] x=0 -> 2:(x'=y); [go] x=0 -> 2:(x'=y); [stop] true -> (x'=2); [] x=0 -> 0:(x'=9) + 5:(x'=2); endmodule
            module b y:[0..1] init 1; [go] y=1 -> 3:(y'=x); [stop] false -> true; endmodule
            """);
    assertThat(firstRow(model)).isEqualTo(Map.of("(x=1,y=0)", 12.0, "(x=2,y=1)", 5.0));
  }

  @Test
  void theChoicesOfADtmcAreEquallyLikely() {
    Model model =
        build(
            "dtmc module a x:[0..2]; [] x=0 -> (x'=1); [] x=0 -> (x'=2); endmodule module b y:bool;"
                + " [] !y -> (y'=true); endmodule");
    assertThat(firstRow(model).values())
        .hasSize(3)
        .allMatch(weight -> Math.abs(weight - 1.0 / 3) < 1e-16);
  }

  @Test
  void renamingSwapsAtOnceInsideFormulasButNotInsideConstants() {
    Model model =
        build(
            """
            ctmc const p = 2; const q = 3; const fixed = 100*p; formula speed = fixed + 10*p + max(q, 0);
            module a x:bool; [] !x -> speed : (x'=true); endmodule
            module b = a [x=y, p=q, q=p] endmodule
            module c = b [y=z, max=min] endmodule
            """);
    assertThat(firstRow(model))
        .isEqualTo(
            Map.of(
                "(x=true,y=false,z=false)",
                223.0,
                "(x=false,y=true,z=false)",
                232.0,
                "(x=false,y=false,z=true)",
                230.0));
  }

  @Test
  void anInitBlockIsSearchedWithoutTryingEveryValuation() {
    Model model =
        build(
            "dtmc module m a:[0..99999]; b:[0..99999]; c:[0..99999]; endmodule init c=1 & b=2 & a<2"
                + " | a=0 & b=2 & c<=1 endinit");
    assertThat(names(model)).containsExactly("(a=0,b=2,c=0)", "(a=0,b=2,c=1)", "(a=1,b=2,c=1)");
    assertThat(model.initial()).containsOnly(1.0 / 3);
  }

  @Test
  void rewardsAddAndThoseOfTransitionsAreNoted() {
    Model model =
        build(
            "dtmc const N = 1; module m x:[0..N]; [] true -> 0.33333:(x'=0) + 0.66666:(x'=N);"
                + " endmodule rewards true:1; x>0:x; [] true:50; endrewards",
            Map.of("N", "4"));
    assertThat(model.reward("reward1")).containsExactly(1, 5);
    assertThat(String.join(" ", model.notes())).contains("rescaled");
  }

  @Test
  void anUnnamedRewardKeepsItsNumberAndGivesWayToAName() {
    Model model =
        build(
            """
            dtmc module m endmodule rewards [] true:1; endrewards rewards true:2; endrewards
            rewards true:3; endrewards rewards "reward3" true:4; endrewards
            """);
    assertThat(model.rewardNames()).containsExactly("reward2", "reward3_unnamed", "reward3");
    assertThat(model.rewardNames().stream().map(name -> model.reward(name)[0]))
        .containsExactly(2.0, 3.0, 4.0);
  }

  @Test
  void namesAreCaseSensitive() {
    Model model =
        build(
            """
            const MDP = 1; Ctmc
            module CTMC DTMC:[0..MDP] init 0; [] DTMC=0 -> 2:(DTMC'=1); [] DTMC=1 -> true; endmodule
            label "Init" = DTMC=1; label "Deadlock" = false;
            """);
    assertThat(firstRow(model)).isEqualTo(Map.of("(DTMC=1)", 2.0));
    assertThat(model.initial()).containsExactly(1, 0);
    assertThat(model.labelNames()).containsExactly("Init", "Deadlock");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '`',
      textBlock =
          """
          ctmc module m x:[0..2];@[] true -> (x'=x+1); endmodule ~ line 2.*command \\[\\] true.*state \\(x=2\\).*x=3
          dtmc module m k:[0..2];@[] k=0 -> .6:true + .3:true; endmodule ~ line 2.*k=0.*0.9
          ctmc module m x:[0..2];@[] true -> x-1:true; endmodule ~ line 2.*x=0.*-1
          ctmc module m x:[0..2];@[] true -> 1/x:true; endmodule ~ Infinity
          ctmc module m x:[0..2];@[] x -> true; endmodule ~ line 2.*guard must be of type bool.*command
          ctmc module m x:[0..2];@[] true -> (x'=x/1); endmodule ~ line 2.*floor
          ctmc module m x:[0..2] init 1;@[] true -> (x'=x+2147483647); endmodule ~ line 2.*overflow
          ctmc module m x:int;@[] true -> (x'=max(x,65536*65536)); endmodule ~ line 2.*overflow
          ctmc module m x:[3..4];@[] pow(x,40)=1 -> true; endmodule ~ line 2.*overflow
          ctmc const big = 65536*65536; module m endmodule ~ overflow
          ctmc module m x:[0..2];@[] true -> (x'=1)&(x'=2); endmodule ~ twice
          ctmc module m x:[0..2];@[] true -> (x'=1) endmodule ~ line 2, column 19: expected ';', but found 'endmodule'
          ctmc module m x:int; [] true -> (x'=x+1); endmodule ~ unbounded x
          ctmc module m x:[0..99999]; [] x<99999 -> (x'=x+1); endmodule ~ --max-states
          ctmc module m x:bool; endmodule module n [] true -> (x'=true); endmodule ~ another module
          ctmc global g:bool; module m [a] true -> (g'=true); endmodule ~ global g
          ctmc module m x:bool; endmodule module n = m [y=z] endmodule ~ new name
          ctmc const int h = 6/2; module m endmodule ~ type int
          ctmc const h = pow(4,-1); module m endmodule ~ negative exponent
          ctmc const a = b; const b = a; module m endmodule ~ a -> b -> a
          ctmc const N; const double p; module m endmodule ~ --const N=...,p=
          ctmc module m x:[0..2] init 1; endmodule init true endinit ~ init block
          ctmc module m [] y=1 -> true; endmodule ~ y is no constant
          module m x:bool; endmodule ~ MDP
          mdp module m x:bool; endmodule ~ MDP.*reach=false -exportmodel chain.sta,lab
          MDP module m x:bool; endmodule ~ nondeterministic
          pta module m c:clock; endmodule ~ timed
          dtmc module m [] true -> [0.1,0.9]:true; endmodule ~ interval
          dtmc module m endmodule system m || m endsystem ~ names m twice
          dtmc module m endmodule system a || b ||| c endsystem ~ add brackets
          dtmc module m endmodule module n endmodule system m endsystem ~ leaves out the module n
          dtmc module m endmodule system "s" m || "t" endsystem ~ no module or system "t"
          """)
  void refusesAndSaysWhereAndWhat(String text, String pattern) {
    assertThatThrownBy(() -> build(text.replace('@', '\n')))
        .isInstanceOf(InputException.class)
        .hasMessageFindingMatch(pattern);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      textBlock =
          """
              A || B || C                         ~ 111=30 ~ 30
              A ||| B ||| C                       ~ 100=2 010=3 001=5 ~ 10
              (A ||| B) || C                      ~ 101=10 011=15 ~ 25
          A ||| B || C                        ~ 100=2 011=15 ~ 17
              A |[a]| (B ||| C)                   ~ 110=6 101=10 ~ 16
              A / {a} || B || C                   ~ 100=2 011=15 ~ 15
              A {a<-b} || B {a<-b} || C           ~ 110=6 001=5 ~ 5
              (A {a<-b} |[a]| B) || C             ~ 100=2 ~ 0
              C ||| "two" endsystem system "two" A || B ~ 110=6 001=5 ~ 11
          """)
  void aSystemBlockSaysWhoSynchronises(String system, String moves, double earned) {
    Model model =
        build(
            """
            ctmc module A x:[0..1]; [a] x=0 -> 2:(x'=1); endmodule
            module B y:[0..1]; [a] y=0 -> 3:(y'=1); endmodule
            module C z:[0..1]; [a] z=0 -> 5:(z'=1); endmodule
            rewards "a" [a] true : 1; endrewards system
            """
                + system
                + " endsystem");
    assertThat(
            firstRow(model).entrySet().stream()
                .map(
                    move -> move.getKey().replaceAll("\\D", "") + "=" + move.getValue().intValue()))
        .containsExactlyInAnyOrder(moves.split(" "));
    assertThat(model.withEarnings().reward("a")[0]).isEqualTo(earned);
  }

  @Test
  void deepExpressionsWorkUpToTheStatedLimits() {
    Function<String, Model> reward =
        text ->
            build(
                "ctmc module m x:[1..2]; endmodule rewards \"r\" true : " + text + "; endrewards");
    assertThat(reward.apply("x" + "+x".repeat(9_000)).reward("r")).containsExactly(9_001);
    assertThat(reward.apply("(".repeat(1_000) + "x" + ")".repeat(1_000)).reward("r"))
        .containsExactly(1);
    assertThatThrownBy(() -> reward.apply("-".repeat(50_000) + "x"))
        .hasMessageContaining("limit of 10,000");
    assertThatThrownBy(() -> reward.apply("(".repeat(50_000)))
        .hasMessageContaining("limit of 1,000");
    String doubling =
        IntStream.range(0, 40)
            .mapToObj(i -> "formula f" + (i + 1) + " = f" + i + "+f" + i + ";")
            .collect(Collectors.joining());
    assertThatThrownBy(
            () ->
                build(
                    "ctmc formula f0 = x;"
                        + doubling
                        + " module m x:[1..2]; [] f40>0 -> true; endmodule"))
        .hasMessageContaining("formulas expanded");
  }

  @ParameterizedTest
  @CsvSource({
    "rsvp, 842, 3570",
    "cluster, 15540, 74272",
    "lotka-volterra, 10201, 30001",
    "gene, 44178, 261992",
    "dense, 512, 262144",
    "decomposable, 1608, 6014"
  })
  void theShippedModelsHaveTheirSizes(String name, int states, int transitions) {
    MarkovChain chain = Fixtures.shipped(name).chain();
    assertThat(List.of(chain.states(), chain.weights().entries()))
        .containsExactly(states, transitions);
  }
}
