package org.chainfold.language.sbml;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A package counts only where the model uses it. */
class DocumentTest {
  private static final String PACKAGES = "http://www.sbml.org/sbml/level3/version1/";

  @TempDir Path folder;

  private Network requiring(String extension) {
    return new Network(folder, 3)
        .attributes("xmlns:p='" + PACKAGES + extension + "/version1' p:required='true'", "")
        .species("A=4")
        .reaction("A ->", "A");
  }

  @Test
  void portsAndUnusedPackagesChangeNothing() {
    requiring("comp")
        .with("Ports", "<p:port p:id='in' p:idRef='A'/>")
        .assertGives("R{\"A\"}=? [ I=1 ]", 4 / Math.E);
    requiring("arrays").assertGives("R{\"A\"}=? [ I=1 ]", 4 / Math.E);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '"',
      textBlock =
          """
          comp    ~ Submodels ~ <p:submodel p:id='cell'/>
          comp    ~ Submodels ~ <submodel xmlns='http://www.sbml.org/sbml/level3/version1/comp/version1'/>
          arrays  ~ Species   ~ <species id='B'><p:listOfDimensions/></species>
          multi   ~ Species   ~ <species id='B' p:speciesType='t'/>
          distrib ~ Rules     ~ <csymbol definitionURL='http://www.sbml.org/sbml/symbols/distrib/normal'/>
          """)
  void aPackageInUseIsRefused(String extension, String list, String member) {
    assertThatThrownBy(requiring(extension).with(list, member)::notes)
        .hasMessageContainingAll("line ", "needs the SBML package " + extension);
  }

  @Test
  void aRandomFunctionIsNotTakenForItsMean() {
    Network network =
        requiring("comp")
            .with(
                "FunctionDefinitions",
                "<functionDefinition id='Draw'><annotation><distribution/></annotation>"
                    + Network.formula("lambda(a, b, (a + b) / 2)")
                    + "</functionDefinition>");
    network.assertGives("R{\"A\"}=? [ I=0 ]", 4);
    assertThatThrownBy(network.initially("A", "Draw(2, 4)")::notes)
        .hasMessageContaining("Draw draws a random number");
  }
}
