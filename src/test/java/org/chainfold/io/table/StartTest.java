package org.chainfold.io.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Model;
import org.chainfold.io.ModelReader;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In these files a bar is a line break. */
class StartTest {
  @TempDir Path folder;

  private Model read(ModelReader reader, String names, String start) {
    String chain =
        ","
            + names
            + "\n"
            + Arrays.stream(names.split(","))
                .map(name -> name + ",0.5,0.25,0.25\n")
                .collect(Collectors.joining());
    return reader.initial(start).read(Fixtures.write(folder, "chain.csv", chain));
  }

  private String file(String text) {
    return Fixtures.write(folder, "start.csv", text.replace('|', '\n')).toString();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "c,a,b|0.1,0.6,0.3",
        ",c,a,b|0,0.1,0.6,0.3",
        "0,1,2|0.6,0.3,0.1",
        "\"\",\"V1\",\"V2\",\"V3\"|\"1\",0.6,0.3,0.1",
        "a,b,c,Total|60,30,10,100",
        "[0.6 0.3 0.1]",
        "[1] 0.6 0.3 0.1",
        "0|0.6|0.3|0.1",
        "60|30|10",
        "0,6|0,3|0,1",
        "0,600|1,300|2,100",
        ",0|b,0.3|a,0.6|c,0.1",
        "\"\",\"x\"|\"1\",0.6|\"2\",0.3|\"3\",0.1",
        "p,state,note|0.3,B,x|0.6,A,y|0.1,C,z",
        "Cohort of 2020|state;patients|a;1200|b;600|c;200|Total;2000||Source: registry",
        ",state,n,share|1,a,5,.6|2,b,3,.3|3,c,1,.1",
        "state,%|a,59.94|b,29.97|c,9.99",
        "0.5994|0.2997|0.0999",
        "a    0.6|b    0.3|c    0.1|dtype: float64",
        "%%MatrixMarket matrix coordinate real general|1 3 3|1 3 .1|1 1 .6|1 2 .3"
      })
  void readsEveryForm(String text) {
    ModelReader reader =
        text.contains("994") || text.contains(".94")
            ? new ModelReader().rescale()
            : new ModelReader();
    assertThat(read(reader, "a,b,c", file(text)).initial())
        .containsExactly(new double[] {0.6, 0.3, 0.1}, within(1e-15));
  }

  @Test
  void saysWhatItLeftOutAndScaled() {
    Model model =
        read(new ModelReader(), "a,b,c", file("state,patients,ward|a,9,x|c,1,y|Total,10"));
    assertThat(model.initial()).containsExactly(0.9, 0, 0.1);
    assertThat(String.join(" ", model.notes()))
        .contains("'ward'", "total '10' in line 4", "cohort of 10");
    assertThat(read(new ModelReader(), "a,b,c", file("0.333|0.333|0.333")).initial()[0])
        .isCloseTo(1.0 / 3, within(1e-16));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '`',
      textBlock =
          """
          a,b,c ~ north,south,east|0.1,0.6,0.3    ~ line 1.*no state 'north'
          a,b,c ~ ,state,p|1,north,0.4|2,b,0.6    ~ line 2.*no state 'north'
          a,b,c ~ state,p|b,n/a|a,1               ~ line 2.*'n/a'
          a,b,c ~ b,some|a,1                      ~ line 1.*'some'
          a,b,c ~ a,0.5|a,0.5                     ~ line 2.*twice
          a,b,c ~ a,0.5|1,0.5                     ~ line 2.*no state '1'
          a,b,c ~ state,probability|a,2|b,1       ~ sum to 3.*--rescale
          a,b,c ~ a,6|b,3|Total,10                ~ line 3.*total '10'
          a,b,c ~ state,t=1,t=2|a,1,0.5|b,0,0.5   ~ 2 numbers
          a,b,c ~ 1.0 0.5|0.0 0.25|0.0 0.25       ~ 2 numbers
          1,3,4 ~ 1,0.5|2,0.5                     ~ line 2.*no state '2'
          a,b,c ~ %%MatrixMarket matrix array real general|2 2 ~ one row or one column
          """)
  void refusesWhatCouldBeMisread(String names, String text, String pattern) {
    assertThatThrownBy(() -> read(new ModelReader(), names, file(text)))
        .isInstanceOf(InputException.class)
        .hasMessageFindingMatch("start.csv: .*" + pattern);
  }

  @Test
  void aNumberAmongNumericNamesIsNoPosition() {
    assertThat(read(new ModelReader(), "1,3,4", "state:3").initial()).containsExactly(0, 1, 0);
    assertThat(read(new ModelReader(), "a,b,c", "state:2").initial()).containsExactly(0, 0, 1);
    assertThat(read(new ModelReader(), "Aa,aa,c", "state:aa").initial()).containsExactly(0, 1, 0);
    assertThatThrownBy(() -> read(new ModelReader(), "1,3,4", "state:2"))
        .hasMessageContaining("'2'");
    assertThatThrownBy(() -> read(new ModelReader(), "Aa,aa,c", "state:AA"))
        .hasMessageContaining("letter case");
  }
}
