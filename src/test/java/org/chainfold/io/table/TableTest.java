package org.chainfold.io.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Model;
import org.chainfold.chain.Weights;
import org.chainfold.io.ModelReader;
import org.chainfold.testing.Fixtures;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In these tables a bar is a line break. */
class TableTest {
  private static final double[][] WARD = {{0.7, 0.2, 0.1}, {0.25, 0.6, 0.15}, {0, 0.05, 0.95}};
  private static final double[][] WEAR = {{0, 2, 0.5}, {3, 0, 1.5}, {4, 0, 0}};

  @TempDir Path folder;

  private Path file(String text) {
    return Fixtures.write(folder, "table.csv", text.replace('|', '\n').replace('!', '|'));
  }

  private static Truth truth(String names, double[][] weights, Weights kind) {
    return new Truth(List.of(names.split("/")), weights, kind, false, List.of());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '`',
      textBlock =
          """
          1/2/3    ~ "","V1","V2","V3"|"1",0.7,0.2,0.1|"2",0.25,0.6,0.15|"3",0,0.05,0.95
          a/b/c    ~ "a" "b" "c"|"1" 0.7 0.2 0.1|"2" 0.25 0.6 0.15|"3" 0 0.05 0.95
          a b/1/c+ ~ "";"a.b";"X1";"c."|"a b";0,7;0,2;0,1|"1";0,25;0,6;0,15|"c+";0;0,05;0,95
          +/-/c    ~ ,X.,X..1,c|"+",0.7,0.2,0.1|"-",0.25,0.6,0.15|c,0,0.05,0.95
          1/2/3    ~ `     [,1] [,2] [,3]|[1,] 0.70 0.20 0.10|[2,] 0.25 0.60 0.15|[3,] 0.00 0.05 0.95`
          a 1/b/c  ~ `     to|from   a 1    b    c|  a 1 0.70 0.20 0.10|  b   0.25 0.60 0.15|  c   0.00 0.05 0.95`
          a/b/c    ~ to     a   b   c  All|from|a     14   4   2   20|b     10  24   6   40|c      0   1  19   20|All   24  29  27   80|# counts
          a/b/c    ~ ,a,b,c|0,0.7,0.2,0.1|1,0.25,0.6,0.15|2,0.0,0.05,0.95
          0/1/2    ~ 0,0.7,0.2,0.1|1,0.25,0.6,0.15|2,0.0,0.05,0.95
          0/1/2    ~ array([[0.7 , 0.2 , 0.1 ],|       [0.25, 0.6 , 0.15],|       [0.  , 0.05, 0.95]])
          0/1/2    ~ P = [0.7 0.2 0.1; 0.25 0.6 0.15; 0 0.05 0.95];
          0/1/2    ~ P =||   0.7000   0.2000   0.1000|   0.2500   0.6000   0.1500|        0   0.0500   0.9500
          a/b/c    ~ # a,b,c|7.0e-01,2.0e-01,1.0e-01|2.5e-01,6.0e-01,1.5e-01|0.0e+00,5.0e-02,9.5e-01
          a/b/c    ~ ! ! a ! b ! c !|!:--!--:!--:!--:!|! a ! .7 ! .2 ! .1 !|! b ! .25 ! .6 ! .15 !|! c ! 0 ! .05 ! .95 !
          a/b/c    ~ ,,To,,|,,c,a,b|From,a,10,70,20|,b,15,25,60|,c,95,,5
          a/b/c    ~ To/From,a,b,c,N|a,.7,.2,.1,310|b,.25,.6,.15,88|c,0,.05,.95,41
          a/b/c    ~ Counts|,a,b,c,Celkem|a,14,4,2,20|b,10,24,6,40|c,0,1,19,20|Celkem,24,29,27,80
          a/b/c    ~ Counts;;;|;a;b;c|a;1400;400;200|b;10;24;6|c;0;1;19
          a/b/total ~ ,a,b,total|a,.7,.2,.1|b,.25,.6,.15|total,0,.05,.95
          a/b/c    ~ ,,0|a,a,.7|a,b,.2|a,c,.1|b,a,.25|b,b,.6|b,c,.15|c,b,.05|c,c,.95
          1/2/3    ~ 1.0 1.0 .7|1.0 2.0 .2|1.0 3.0 .1|2.0 1.0 .25|2.0 2.0 .6|2.0 3.0 .15|3.0 2.0 .05|3.0 3.0 .95
          a/b/c    ~ from,to,n|a,a,14|a,b,4|a,c,2|a,All,20|b,a,5|b,b,12|b,c,3|b,All,20|c,b,1|c,c,19|Total,,60
          a/b/c    ~ 2021,2020,n,share|a,a,3,.7|b,a,1,.2|c,a,1,.1|a,b,1,.25|b,b,1,.6|c,b,1,.15|b,c,1,.05|c,c,1,.95
          """)
  void readsWhatToolsAndPeopleWrite(String names, String text) {
    truth(names, WARD, Weights.PROBABILITIES).check(new ModelReader().read(file(text)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '`',
      textBlock =
          """
          a/b/c     ~ next,current,rate SE,rate|b,a,.1,2|c,a,.1,.5|a,b,.2,3|c,b,.1,1.5|a,c,.3,4
          a/b/c     ~ from,to,rate|,,1/h|a,b,1.5|a,b,0.5|a,c,.5|b,a,3|b,c,1.5|c,a,4
          a/b/c     ~ ,a,b,c,Total|a,0,2,.5,2.5|b,3,0,1.5,4.5|c,4,0,0,4|Total,7,2,2,
          a/b/c     ~ ,a,b,c,Exit rate|a,-2.5,2,.5,2.5|b,3,-4.5,1.5,4.5|c,4,0,-4,4
          a/b/Total ~ ,a,b,Total|a,0,2,.5|b,3,0,1.5|Total,4,0,0
          a/b/all   ~ from,to,rate|a,b,2|a,all,.5|b,a,3|b,all,1.5|all,a,4
          1/2/10    ~ ,1,10,2|1,0,.5,2|2,3,1.5,0|10,4,0,0
          0/1/2     ~ ,2,.5|3,,1.5|4,0,
          """)
  void readsRates(String names, String text) {
    truth(names, WEAR, Weights.RATES).check(new ModelReader().read(file(text)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ",a,b|a,0.9,0.1",
        ",a,b|a,0.9,0.1|b,NA,NA",
        ",a,b|a,0.9,0.1|b,,",
        "from,to,n|a,a,9|a,b,1"
      })
  void aStateThatIsNeverLeftIsAbsorbing(String text) {
    Model model = new ModelReader().read(file(text));
    assertThat(model.chain().weights().get(0, 1)).isCloseTo(0.1, within(1e-5));
    assertThat(model.chain().weights().get(1, 1)).isEqualTo(1);
    assertThat(String.join(" ", model.notes())).contains("absorbing");
  }

  @Test
  void roundingIsMendedOnlyAsFarAsTheDigitsExplainIt() {
    Model model = new ModelReader().read(file("0.333,0.333,0.333|0,0.5,0.5|0,0,1"));
    assertThat(model.chain().weights().get(0, 1)).isCloseTo(1.0 / 3, within(1e-16));
    assertThat(String.join(" ", model.notes())).contains("by up to 0.001 were rescaled");
    for (String row : List.of("0.33,0.33,0.33", "0.33301,0.33301,0.33301")) {
      assertThatThrownBy(() -> new ModelReader().read(file(row + "|0,0.5,0.5|0,0,1")))
          .hasMessageContaining("--rescale");
    }
  }

  /** The truth is a chain of a and b whose weights are 1 and 3, then 2 and 0; or its rates. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '`',
      textBlock =
          """
          COUNTS        ~ false ~       ~ ,a,b|a,1,3|b,2,0                        ~ --weights counts
          COUNTS        ~ false ~       ~ ,a,b,Sum|a,1,3,4|b,2,0,2|Sum,3,3,6      ~ --weights counts
          COUNTS        ~ false ~       ~ ,a,b|a,0.1666,0.4998|b,0.3332,0         ~ shares of all
          COUNTS        ~ false ~       ~ level_0,level_1,0|a,a,1|a,b,3|b,a,2     ~ --weights counts
          COUNTS        ~ true  ~       ~ Counts|to/from,a,b|a,1,2|b,3,0          ~ --transpose
          COUNTS        ~ true  ~       ~ Counts; rows: to; columns: from|,a,b|a,1,2|b,3,0 ~ --transpose
          COUNTS        ~ true  ~       ~ Counts|,from a,from b|to a,1,2|to b,3,0 ~ --transpose
          COUNTS        ~ false ~ 1,2,4 ~ from,to,men,women|a,a,7,1|a,b,7,3|b,a,7,2 ~ --columns 1,2,4
          COUNTS        ~ false ~ 2,3,4 ~ prior,state,next,n|b,a,a,1|a,a,b,3|a,b,a,2 ~ --columns FROM
          COUNTS        ~ false ~       ~ ,a,b|a,12.5,37.5|b,25,0                 ~ amounts that moved
          COUNTS        ~ false ~ 1,2   ~ from,to|a,a|a,b|a,b|b,a|a,b             ~ observed move
          COUNTS        ~ false ~ 1,2   ~ a,a|a,b|a,b|b,a|a,b                     ~ observed move
          COUNTS        ~ false ~ 2,3   ~ id,from,to|7,a,a|8,a,b|9,a,b|11,b,a|12,a,b ~ --columns 2,3 if
          COUNTS        ~ false ~ 2,3   ~ year,from,to|2020,a,a|2020,a,b|2021,a,b|2021,b,a|2021,a,b ~ --columns 2,3 if
          PROBABILITIES ~ true  ~       ~ ,a,b|a,0.25,1|b,0.75,0                  ~ --transpose
          PROBABILITIES ~ false ~       ~ ,a,b|a,0.24,0.72|b,1,0                  ~ --rescale
          PROBABILITIES ~ false ~       ~ from,to,rate|a,a,.25|a,b,.75|b,a,1      ~ --type dtmc
          PROBABILITIES ~ false ~ 1,2,4 ~ from,to,rate,p|a,a,0,.25|a,b,5,.75|b,a,5,1 ~ --columns 1,2,4
          PERCENT       ~ true  ~       ~ ,a,b|a,25,100|b,75,0                    ~ --transpose
          RATES         ~ true  ~       ~ ,a,b|a,-3,2|b,3,-2                      ~ --transpose
          RATES         ~ false ~       ~ from,to,speed|a,b,3|b,a,2               ~ --type ctmc
          """)
  void theHintOfARefusalLeadsToTheChain(
      Weights kind, boolean leavesColumns, @Nullable String columns, String text, String hint) {
    double[][] weights = {{kind == Weights.RATES ? 0 : 1, 3}, {2, 0}};
    Truth truth =
        new Truth(
            List.of("a", "b"),
            weights,
            kind,
            leavesColumns,
            columns == null ? List.of() : List.of(columns.split(",")));
    List<String> refusals = new ArrayList<>();
    Model model = truth.follow(file(text), refusals);
    assertThat(refusals).first().asString().contains(hint);
    assertThat(model).as("after %s", refusals).isNotNull();
    truth.check(model);
  }

  /** No flag mends these, so the third column is the file after doing what the message says. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '`',
      textBlock =
          """
              year,from,to,rate|1,a,b,3|1,b,a,2|2,a,b,4 ~ line 4.*line 2.*'year'.*--phases year.*--where year=2 ~ year,from,to,rate|1,a,b,3|1,b,a,2
              Men|a,b,3|b,a,2|Women|a,b,4          ~ line 5.*text in line 4.*own file ~ Men|a,b,3|b,a,2
              a,b,NA|b,a,2                         ~ line 1.*'NA'            ~ a,b,3|b,a,2
              a,b,three|b,a,2                      ~ line 1.*'three'         ~ a,b,3|b,a,2
              from,to,rate|a,b,3|b,a,2|b,NA,1      ~ 'NA'.*Remove its rows   ~ from,to,rate|a,b,3|b,a,2
              from,to,MTTF|a,b,0.333|b,a,0.5       ~ 'MTTF'.*1 divided by    ~ from,to,rate|a,b,3|b,a,2
              from,to,rate,unit|a,b,3,1/h|b,a,48,1/d ~ 'unit'.*convert       ~ from,to,rate,unit|a,b,3,1/h|b,a,2,1/h
              from,to,rate per 1000|a,b,3000|b,a,2000 ~ line 1.*scale; convert ~ from,to,rate|a,b,3|b,a,2
              from,to,rate,unit|a,b,300,per 100|b,a,200,per 100 ~ line 2.*scale ~ from,to,rate|a,b,3|b,a,2
              Rates per thousand|,a,b|a,0,3000|b,2000,0 ~ line 1.*scale      ~ Rates|,a,b|a,0,3|b,2,0
              from,to|a,b|b,a                      ~ no model                ~ from,to,rate|a,b,3|b,a,2
              ,X1,X2,X3,X4|1,0,3,2,0               ~ 1 row and 4.*2 rows of 2 ~ ,a,b|a,0,3|b,2,0
              ,X1,X2,X3,X4|1,0.998,0.002,1,0       ~ 1 row and 4.*2 rows of 2 ~ ,a,b|a,0,3|b,2,0
              .1,.2,.7|.5,.5,0|0,0,1|.2,.2,.6|.5,.5,0|0,0,1 ~ several are stacked$ ~ ,a,b|a,0,3|b,2,0
              from,to,u,v|2,3,2,1|90,8,2,|10,80,10, ~ no list.*its own file     ~ ,a,b|a,0,3|b,2,0
              ,a,b,Total|a,0,3,3|b,2,0,5           ~ 'Total'.*'5'.*sum to 2  ~ ,a,b|a,0,3|b,2,0
              ,a,b,N|a,0,3,40|b,2,0,55             ~ 'N'.*Remove it          ~ ,a,b|a,0,3|b,2,0
              ,a,b|a,0,3|b,2,0|Mean,1,1.6          ~ line 4.*'Mean'.*remove  ~ ,a,b|a,0,3|b,2,0
              ,a,b|a,0,3|b,2,0||,a,b|a,0,4|b,1,0   ~ line 2.*its own file      ~ ,a,b|a,0,3|b,2,0
              ,a,b|**a**,0,3|b,2,0                 ~ line 2.*Spell them alike ~ ,a,b|a,0,3|b,2,0
          x b a|b 0 2|a 3                      ~ line 3.*write 0         ~ x b a|b 0 2|a 3 0
              ,b2,b1|1,0,3|2,2,0                   ~ by their order.*same names ~ ,a,b|a,0,3|b,2,0
          """)
  void aFileThatNeedsMendingSaysHow(String text, String pattern, String mended) {
    assertThatThrownBy(() -> new ModelReader().read(file(text)))
        .isInstanceOf(InputException.class)
        .hasMessageFindingMatch("table.csv: .*" + pattern);
    truth("a/b", new double[][] {{0, 3}, {2, 0}}, Weights.RATES)
        .check(new ModelReader().read(file(mended)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "From,To,Periods,Year,Year|2,2,2,1,3|70,30,,,|20,80,,,|60,40,,,|30,70,,,",
        "From,To,Periods,Year,Year|3,3,2,1,3|70,20,10,,|20,70,10,,|60,30,10,,|20,60,20,,",
        "From,To,Periods,Year,Year|2,3,2,1,3|7,3,1,,|3,7,2,,|6,3,1,,|2,6,2,,",
        "From,To,Periods,Year|2,4,1,1|7,3,1,2|3,7,2,1",
        "70,20,10|20,70,10|0,0,100|60,30,10|20,60,20|0,0,100",
        "a,b,c|-3,2,1|1,-2,1|2,2,-4|-5,2,3|1,-3,2|1,1,-2",
        "7,2,1|2,7,3|0,1,9||6,3,1|2,6,4|1,0,8",
        "7,2|2,7||6,3|3,8",
        "2020|7,2,1|2,7,3|0,1,9|2021|6,3,1|2,6,4|1,0,8",
        "a,70,30|b,20,80|a,60,40|b,30,70",
        "year,from,a,b|1,a,7,2|1,b,2,7|2,a,6,3|2,b,3,8"
      })
  void stackedMatricesAreNotTakenForAList(String text) {
    assertThatThrownBy(() -> new ModelReader().read(file(text)))
        .hasMessageContaining("give each matrix its own file")
        .hasMessageNotContaining("--columns");
  }

  @Test
  void aListInBlocksOfItsSourcesIsNoStack() {
    truth("1/2/3", WARD, Weights.PROBABILITIES)
        .check(
            new ModelReader()
                .read(file("1,1,.7|1,2,.2|1,3,.1||2,1,.25|2,2,.6|2,3,.15||3,1,0|3,2,.05|3,3,.95")));
  }

  @Test
  void countsObservedMovesByTheirTitlesAndAccountsForTheRest() {
    Path list = file("Survey||was,plot,is|a,k1,a|a,k2,b|a,k3,b|b,k4,a|a,k5,b|Source: a test");
    Model model = new ModelReader().columns("was", "is").read(list);
    truth("a/b", new double[][] {{1, 3}, {1, 0}}, Weights.COUNTS).check(model);
    assertThat(String.join(" ", model.notes())).contains("5 rows", "'Survey'", "'plot'", "Source");
    assertThatThrownBy(() -> new ModelReader().columns("1", "2").read(file("a,b|b,a|a,")))
        .hasMessageContaining("line 3: expected a source and a target");
    assertThatThrownBy(() -> new ModelReader().columns("1", "2").type(ChainType.CTMC))
        .hasMessageContaining("makes a DTMC");
  }

  @Test
  void flagsThatCannotHoldAreRefused() {
    Path list = file("from,to,n|a,b,3|b,a,2");
    assertThatThrownBy(() -> new ModelReader().columns("from", "to", "rate").read(list))
        .hasMessageFindingMatch("'rate'.*1 'from', 2 'to', 3 'n'");
    assertThatThrownBy(() -> new ModelReader().columns("1", "1", "3").read(list))
        .hasMessageContaining("twice");
    assertThatThrownBy(() -> new ModelReader().type(ChainType.CTMC).read(list))
        .hasMessageContaining("counts become rates only");
    assertThatThrownBy(() -> new ModelReader().type(ChainType.CTMC).weights(Weights.COUNTS))
        .hasMessageContaining("--type");
    assertThatThrownBy(
            () -> new ModelReader().weights(Weights.RATES).read(Path.of("models/rsvp.prism")))
        .hasMessageContaining("PRISM language");
    assertThat(
            new ModelReader()
                .columns("TO", "from", "n")
                .weights(Weights.RATES)
                .read(list)
                .stateName(0))
        .isEqualTo("b");
  }
}
