package org.chainfold.io.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.chainfold.chain.Model;
import org.chainfold.chain.Weights;
import org.chainfold.io.ModelReader;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Solver;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables with a column for each transition. A bar is a line break. */
class WideTableTest {
  // From the first state: .7, .2 and .1 after one step, and these after the next.
  private static final double[] AFTER_TWO = {
    .7 * .5 + .2 * .1, .7 * .3 + .2 * .5, .1 + .7 * .2 + .2 * .4
  };
  private static final ModelReader BY_AGE = new ModelReader().phases("age");

  @TempDir Path folder;

  private Path file(String text) {
    return Fixtures.write(folder, "m.csv", text.replace('|', '\n').replace('!', '|'));
  }

  private static void assertChain(Model model, String states) {
    assertThat(IntStream.range(0, model.chain().states()).mapToObj(model::stateName))
        .containsExactly(states.split("/"));
    assertThat(Solver.of(model).solve(Horizon.steps(2)).result().distribution())
        .containsExactly(AFTER_TWO, within(1e-14));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "%s%s",
        "%s_%s",
        "%s.%s",
        "%s-%s",
        "%s..%s",
        "p_%s%s",
        "p%s%s",
        "p.%s.%s",
        "P_%s_%s",
        "tp%s2%s",
        "%s2%s",
        "%s->%s",
        "%s \u2192 %s",
        "%s to %s",
        "from_%s_to_%s",
        "%sTo%s",
        "P(%s,%s)",
        "P(%2$s!%1$s)",
        "%s_%s_prob",
        "Probability of %s to %s"
      })
  void titlesMayBeWrittenInManyWays(String form) {
    for (String states :
        List.of("H/U/D", "Well/Ill/Dead", "H/S1/S2", "S2/S1/D", "PFS/PD/D", "S/P/R")) {
      String[] names = states.split("/");
      StringBuilder titles = new StringBuilder("age");
      IntStream.range(0, 6)
          .forEach(i -> titles.append(";").append(form.formatted(names[i / 3], names[i % 3])));
      assertChain(BY_AGE.read(file(titles + "|50;.7;.2;.1;.3;.6;.1|51;.5;.3;.2;.1;.5;.4")), states);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      textBlock =
          """
          H/U/D ~ age,p_HU,p_HD,p_UH,p_UD|50,.2,.1,.3,.1|51,.3,.2,.1,.4
          H/U/D ~ age,tpH2U,tpH2D,tpU2H,tpU2D|50,.2,.1,.3,.1|51,.3,.2,.1,.4
          a/b/c ~ age,p_a_b,p_a_c,p_b_a,p_b_c|50,.2,.1,.3,.1|51,.3,.2,.1,.4
          H/U/D ~ age,p_HU,p_HD,p_UH,p_UD|-,-,-,-,-|50,.2,.1,.3,.1|51,.3,.2,.1,.4
          H/U/D ~ age,p_HU,p_HD,p_UH,P_ud|50,.2,.1,.3,.1|51,.3,.2,.1,.4
          Well/Ill/Dead ~ age,Well->Ill,well->dead,ill->Well,Ill->Dead|50,20%,10%,30%,10%|51,30%,20%,10%,40%
          1/2/3 ~ age,p12,p13,p21,p23|50,.2,.1,.3,.1|51,.3,.2,.1,.4
          h/u/d ~ age,hh,hu,hd,uh,ud|50,.7,.2,.1,.3,.1|51,.5,.3,.2,.1,.4
          H/U/D ~ age,HU,HD,UH,UD|50,20%,10%,30%,10%|51,30%,20%,10%,40%
          H/U/D ~ age,HU (%),HD (%),UH (%),UD (%)|50,20,10,30,10|51,30,20,10,40
          H/U/D ~ age,HH,HU,HD,UH,UU,UD|50,C,.2,.1,,C,.1|51,C,.3,.2,.1,C,.4
          H/U/D ~ age,n_HH,n_HU,n_HD,n_UH,n_UU,n_UD|50,7,2,1,3,6,1|51,5,3,2,1,5,4
          H/S/D ~ age,HH,HS,HD,SH,SD|<1,.7,.2,.1,.3,.1|1+,.5,.3,.2,.1,.4
          H/U/D ~ Life table||"age","p_HU","p_HD","p_UH","p_UD"|"1",51,.3,.2,.1,.4|"2",50,.2,.1,.3,.1|Source: a test
          H/U/D ~ p_HU;p_HD;p_UH;p_UD;Age|0,2;0,1;0,3;0,1;50|0,3;0,2;0,1;0,4;51
          H/U/D ~ age,p_HU,p_HD,p_UH,UD|50,.2,.1,.3,.1|51,.3,.2,.1,.4
          well/very_ill/dead ~ age,p_well_very_ill,p_well_dead,p_very_ill_well,p_very_ill_dead|50,.2,.1,.3,.1|51,.3,.2,.1,.4
          """)
  void stayingMayBeLeftOut(String states, String text) {
    assertChain(BY_AGE.read(file(text)), states);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cost_H",
        "u_H",
        "H_cost",
        "H_U_se",
        "cost_H_U",
        "n_H_U",
        "at_risk",
        "N",
        "SE",
        "HDL",
        "time to event",
        "H_U (lower)",
        "p_HU_se",
        "hr_HU"
      })
  void furtherColumnsAreLeftOut(String title) {
    Model model =
        BY_AGE.read(
            file(
                "age,"
                    + title
                    + ",H_H,H_U,H_D,U_H,U_D|50,.01,.7,.2,.1,.3,.1|51,.02,.5,.3,.2,.1,.4"));
    assertChain(model, "H/U/D");
    assertThat(model.notes()).contains("Left out: the column '" + title + "'.");
  }

  @ParameterizedTest
  @ValueSource(strings = {"cost H->U", "SE H->U", "H->U (upper)"})
  void whatIsSaidOfAnArrowIsLeftOut(String title) {
    String table = "age,H->U,H->D,U->H,U->D," + title + "|50,.2,.1,.3,.1,.5|51,.3,.2,.1,.4,.8";
    assertChain(BY_AGE.weights(Weights.PROBABILITIES).read(file(table)), "H/U/D");
  }

  @Test
  void aStateMayBeNamedAfterOneThatLeadsToIt() {
    String table =
        "age,Well->MI,Well->MI death,MI->Well,MI->MI death|50,.2,.1,.3,.1|51,.3,.2,.1,.4";
    assertChain(BY_AGE.weights(Weights.PROBABILITIES).read(file(table)), "Well/MI/MI death");
  }

  @Test
  void aTitleInLowerCaseMayBeTheOnlyLink() {
    Model model = BY_AGE.read(file("age,p_HS,p_HD,P_sd|60,.1,.1,.2|61,.2,.1,.3"));
    assertThat(Solver.of(model).solve(Horizon.steps(2)).result().distribution())
        .containsExactly(new double[] {.56, .23, .21}, within(1e-14));
  }

  @Test
  void ratesNeedNoStaying() {
    for (Model model :
        List.of(
            BY_AGE.read(file("age,rate_HU,rate_HD|50,.2,.1|52,1.5,.5")),
            BY_AGE
                .weights(Weights.RATES)
                .read(
                    file("age,Well to Ill (per year),Well to Dead (per year)|50,.2,.1|52,1.5,.5")),
            BY_AGE.read(file("age,annual rate H->U,rate H->D (per year)|50,.2,.1|52,1.5,.5")),
            BY_AGE.read(file("Transition rates|age,H->S,H->D,S->D|50,.5,.5,.2|52,.4,.2,3")),
            BY_AGE.read(file("age,HH,HU,HD|50,-.3,.2,.1|52,-2,1.5,.5")),
            BY_AGE.weights(Weights.RATES).read(file("age,H->D|50,.3|52,2")),
            BY_AGE.weights(Weights.RATES).read(file("age,p_HD,rate_HD|50,.26,.3|52,.86,2")))) {
      assertThat(
              Solver.of(model).tolerance(1e-11).solve(Horizon.time(3)).result().distribution()[0])
          .isCloseTo(Math.exp(-2.6), within(1e-10));
    }
  }

  @Test
  void theHintsLeadToOneChain() {
    Path table = file("sex,age,HU,HD,UH,UD|f,50,.1,.1,.1,.1|m,50,.2,.1,.3,.1|m,51,.3,.2,.1,.4");
    assertThatThrownBy(() -> BY_AGE.read(table)).hasMessageContaining("--where sex=m");
    assertThatThrownBy(() -> new ModelReader().where("sex", "m").read(table))
        .hasMessageContaining("--phases age");
    assertThatThrownBy(() -> BY_AGE.where("sex", "m").read(table))
        .hasMessageContaining("--weights probabilities");
    assertChain(BY_AGE.where("sex", "m").weights(Weights.PROBABILITIES).read(table), "H/U/D");
    Model one = new ModelReader().where("sex", "f").weights(Weights.PROBABILITIES).read(table);
    assertThat(one.chain().weights().get(0, 0)).isCloseTo(.8, within(1e-15));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      textBlock =
          """
          age,H_H,H_U,H_U_old|50,.9,.1,.2         ~ 'H_U_old' may be a transition
          age,Young to Mid,Mid to Old age|50,.1,.1 ~ 'Mid to Old age' may be a transition
          age,Aa->aa,Aa->D|50,.1,.1               ~ another letter case
          age,HU,HD|50,.1,.1                      ~ --weights probabilities
          age,ID,HH,HU,HD|50,1,.8,.1,.1           ~ 'ID' may be a transition
          age,HH,HU,UH,U_Dead|50,.9,.1,.2,.1      ~ 'U_Dead' may be a transition
          age,p_a_a,p_a_b_c,p_b_c_d_a,p_c_c|50,1,0,0,1 ~ several ways
          age,p_HU,P_HU|50,.1,.2                  ~ the same transition
          age,p_HU,rate_HU|50,.1,.2               ~ --weights rates
          age,p_HU,p_HD,n_UD|50,.1,.2,3           ~ 'n_UD' holds another quantity
          age,n_HH,n_HU,n_UH|50,9,1,2             ~ those who stay in 'U'
          age,p_HU,p_HD|50,.1,.2|51,,.3           ~ line 3: the column 'p_HU' is empty
          age,p_HU,p_HD|50,.1,.2|51,.1x,.3        ~ line 3: '.1x' is not a finite number
          age,p_HU,p_HD|50,.1,.2|51,.8,.3         ~ line 3: the other cells sum to 1.1
          age,p_HU,p_HD|50,.1,.2|51,0,1,0,3       ~ line 3: the row has more numbers
          age,HH,HU|50,.9,.1|51,.9,.3             ~ line 3: state H has weights that sum to 1.2
          age,p_HS,p_HD,p_SD (annual)|50,.1,.1,.2 ~ 'p_SD (annual)' may be a transition
          age,p_HS,p_HD,p_SD_male,p_SD_female|50,.1,.1,.2,.3 ~ 'p_SD_male' may be a transition
          age,p_HS,p_HD,p_SD,p_HS_old|50,.1,.1,.2,.3 ~ 'p_HS_old' may be a transition
          age,p_HS,p_SH,p_SD_old|50,.1,.1,.2      ~ 'p_SD_old' may be a transition
          age,p_HS,p_HD,male_p_SD|50,.1,.1,.2     ~ 'male_p_SD' may be a transition
          age,HH,HS,HD,SD (age 60)|50,.8,.1,.1,.2 ~ 'SD (age 60)' may be a transition
          age,p_HS,p_HD,p_SDmale|50,.1,.1,.2      ~ 'p_SDmale' may mean the state 'D'
          age,p_HS,p_HD,p_SD*|50,.1,.1,.2         ~ 'p_SD*' may mean the state 'D'
          age,p_H_S,p_H_D,p_S_D_male,p_S_D_female|50,.1,.1,.2,.3 ~ 'p_S_D_male' may mean the state 'D'
          age,Well to Ill,Well to Dead,Ill to Dead*|50,.1,.1,.2 ~ may mean the state 'Dead'
          age,Well->Dead,Ill->Dead (men),Ill->Dead (women)|50,.1,.1,.2 ~ may mean the state 'Dead'
          age,H->S (per 1000 person-years),S->D|50,100,200 ~ gives the weights a scale
          age,H->S rate (per 1000),S->D rate (per 1000)|50,100,200 ~ line 1: 'H->S rate (per 1000)' gives the weights a scale
          Rates per 100,000 person-years|age,H->S,H->D|50,80,20 ~ as 80 per 1000 to 0.08
          age,H->S (per month),S->D (per year)|50,.1,.2 ~ 'S->D (per year)' has another unit of time
          age,annual rate H->S,monthly rate S->D|50,.1,.2 ~ another unit of time
          age,deaths_male,deaths_female|50,.1,.2  ~ titled like 'Well->Ill'
          """)
  void whatIsOpenOrWrongIsRefused(String text, String message) {
    assertThatThrownBy(() -> BY_AGE.read(file(text))).hasMessageContaining(message);
  }

  @Test
  void statesAndListsWithSuchTitlesStayWhatTheyAre() {
    Truth genotypes =
        new Truth(
            List.of("AA", "AB", "BB"),
            new double[][] {{2, 2, 0}, {1, 2, 1}, {0, 2, 2}},
            Weights.PROBABILITIES,
            false,
            List.of());
    genotypes.check(new ModelReader().read(file("AA,AB,BB|.5,.5,0|.25,.5,.25|0,.5,.5")));
    genotypes.check(new ModelReader().read(file("x,AA,AB,BB|AA,.5,.5,0|AB,.25,.5,.25|BB,0,.5,.5")));
    genotypes.check(
        new ModelReader().read(file("AA AB BB|AA .5 .5 0 1|AB .25 .5 .25 1|BB 0 .5 .5 1")));
    Model list = BY_AGE.read(file("age,i,j,P(i->j)|50,1,2,1|50,2,1,1"));
    assertThat(list.stateName(0)).isEqualTo("1");
  }
}
