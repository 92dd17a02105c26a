package org.chainfold.language.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.chainfold.io.ModelReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Moles and their parts, as molecules. */
class UnitsTest {
  private static final double MOLE = 6.02214179e23;
  private static final ModelReader CONVERTING = new ModelReader().molecules();

  @TempDir Path folder;

  private static String unit(String id, String parts) {
    return "<unitDefinition id='" + id + "'>" + Network.list("Units", parts) + "</unitDefinition>";
  }

  private static List<String> notes(Network network) {
    return CONVERTING.read(network.file()).notes();
  }

  /** A unit of concentration is 602.2 molecules. */
  private Network micromolar(String concentration) {
    return new Network(folder, 2)
        .with("UnitDefinitions", unit("substance", "<unit kind='mole' scale='-6'/>"))
        .with("Compartments", "<compartment id='V' size='1e-15'/>")
        .with(
            "Species",
            "<species id='A' compartment='V' initialConcentration='" + concentration + "'/>");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '"',
      textBlock =
          """
          2 ~ ""                                   ~ other     ~ kind='item'                              ~ 6.02214179e23
          2 ~ ""                                   ~ substance ~ kind='item'                              ~ 1
          2 ~ ""                                   ~ substance ~ kind='mole' scale='-9' multiplier='2'    ~ 1.204428358e15
          3 ~ substanceUnits='mole'                ~ u         ~ kind='item'                              ~ 6.02214179e23
          3 ~ extentUnits='avogadro'               ~ u         ~ kind='item'                              ~ 6.02214179e23
          3 ~ substanceUnits='u' extentUnits='u'   ~ u         ~ kind='item' multiplier='50'              ~ 50
          3 ~ substanceUnits='u'                   ~ u         ~ kind='dimensionless' scale='1' exponent='2' ~ 100
          3 ~ substanceUnits='u'                   ~ u         ~ kind='mole'/><unit kind='avogadro' exponent='-1' ~ 1
          3 ~ substanceUnits='u'                   ~ u         ~ kind='item'/><unit kind='litre'/><unit kind='litre' scale='-3' exponent='-1' ~ 1000
          """)
  void amountsAndLawsFollowTheirUnit(
      int level, String ofModel, String id, String parts, double molecules) {
    Network network =
        new Network(folder, level)
            .attributes("", ofModel)
            .with("UnitDefinitions", unit(id, "<unit " + parts + "/>"))
            .species("A=" + 3 / molecules)
            .reaction("A ->", "A * A * " + molecules);
    network.assertGives(CONVERTING, "T=? [ F A=0 ]", 1.0 / 9 + 1.0 / 4 + 1);
    assertThat(notes(network)).noneMatch(note -> note.contains("molecule"));
  }

  @Test
  void concentrationsAreRoundedAndRatesKeepTheirOrder() {
    double perUnit = MOLE * 1e-21;
    Network network =
        micromolar("0.005")
            .with("Species", "<species id='B' compartment='V' initialConcentration='0.0001'/>")
            .with(
                "Species",
                "<species id='C' compartment='V' initialConcentration='1e9'"
                    + " boundaryCondition='true'/>")
            .reaction("A + C -> B", "V * A * A * C / 1e9");
    network.assertGives(CONVERTING, "T=? [ F B=2 ]", perUnit / 9 + perUnit / 4);
    assertThat(notes(network))
        .contains(
            "Rounded to whole molecules: the initial amount of A (3.011 to 3).",
            "Rounded to no molecule at all: the initial amount of B (0.06022 to 0).");
    network.assertGives(CONVERTING.constant("A", "1"), "T=? [ F B=1 ]", perUnit);
  }

  @Test
  void bothDirectionsOfANetLawAreConverted() {
    micromolar("0")
        .reaction("-> A", "V * (0.01 - 2 * A)", "")
        .assertGives(
            CONVERTING, "P=? [ F=1 A=0 ]", Math.exp(-MOLE * 1e-23 / 2 * (1 - Math.exp(-2))));
  }

  @Test
  void rulesAndEventsSpeakInTheFilesUnits() {
    Network network =
        micromolar("0")
            .with("Species", "<species id='Twice' compartment='V'/>")
            .rule("Twice", "2 * A")
            .initially("A", "0.01")
            .event("time >= 1", "", "A := 0.02", true)
            .event("time >= 2", "", "A := Twice + 0.005", true);
    network.assertGives(CONVERTING, "P=? [ F=0.5 A=6 & Twice>11.99 & Twice<12.01 ]", 1);
    network.assertGives(CONVERTING, "P=? [ F=1.5 A=12 ]", 1);
    network.assertGives(CONVERTING, "P=? [ F=2.5 A=27 ]", 1);
    assertThat(CONVERTING.readLazily(network.file()).build().notes())
        .anyMatch(
            note ->
                note.contains(
                    "A at time 1 (12.044 to 12), the amount of A at time 2 (in each state)"));
  }

  private Network inPairsAndItems(String ofModel) {
    return new Network(folder, 3)
        .attributes("", ofModel)
        .with("UnitDefinitions", unit("pair", "<unit kind='item' multiplier='2'/>"))
        .species("A=1 B=0")
        .edit("Species", "id='A'", "id='A' substanceUnits='pair'")
        .reaction("A -> B", "A");
  }

  @Test
  void aSpeciesMayHaveItsOwnUnit() {
    Network network = inPairsAndItems("substanceUnits='item' extentUnits='item'");
    network.assertGives(CONVERTING, "T=? [ F B=2 ]", 1 + 2);
    assertThat(notes(network)).anyMatch(note -> note.contains("other units than their species"));
    assertThatThrownBy(() -> notes(inPairsAndItems("substanceUnits='item'")))
        .hasMessageContainingAll("the reaction r1", "give the model extentUnits");
  }

  @Test
  void withoutTheFlagMolesAreNoted() {
    Network moles = new Network(folder, 2).species("A=2").reaction("A ->", "A");
    moles.assertGives("T=? [ F A=0 ]", 1.5);
    assertThat(moles.notes())
        .anyMatch(note -> note.contains("in mole (6.02e23 molecules). --molecules"));
    assertThat(moles.with("UnitDefinitions", unit("substance", "<unit kind='item'/>")).notes())
        .noneMatch(note -> note.contains("molecules"));
    assertThatThrownBy(micromolar("0.005")::notes).hasMessageContaining("--molecules");
  }

  @Test
  void whatCannotBeConvertedIsRefused() {
    assertThatThrownBy(() -> notes(new Network(folder, 3).species("A=1")))
        .hasMessageContainingAll("line ", "the species A has no unit");
    assertThatThrownBy(() -> notes(inPairsAndItems("substanceUnits='gram'")))
        .hasMessageContaining("the species B is in gram");
    assertThatThrownBy(
            () -> notes(micromolar("1").edit("UnitDefinitions", "scale", "exponent='2' scale")))
        .hasMessageContaining("the species A is in substance");
    assertThatThrownBy(
            () -> notes(micromolar("1").edit("Species", "id=", "spatialSizeUnits='nl' id=")))
        .hasMessageContaining("a concentration per nl");
    assertThatThrownBy(() -> notes(micromolar("1e7")))
        .hasMessageContaining("the initial amount of A is 6.022e9 molecules");
  }
}
