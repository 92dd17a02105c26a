package org.chainfold.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.chainfold.chain.Model;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Solver;
import org.chainfold.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In these schedules a bar is a line break. */
class ScheduleRemarksTest {
  private static final String SWITCH =
      """
      ctmc const double up; const int crews = 1; const bool open = true;
      module m shift : [0..1]; [] open & shift=0 -> crews*up : (shift'=1); endmodule
      """;
  private static final String DECAY =
      """
      <sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1"><model>
      <listOfCompartments><compartment id="c" size="1"/></listOfCompartments>
      <listOfSpecies><species id="A" compartment="c" initialAmount="1" hasOnlySubstanceUnits="true"/>
      </listOfSpecies>
      <listOfParameters><parameter id="k" value="1"/><parameter id="m" value="1"/></listOfParameters>
      <listOfReactions><reaction id="r" reversible="false">
      <listOfReactants><speciesReference species="A" stoichiometry="1"/></listOfReactants>
      <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML">
      <apply><times/><ci>k</ci><ci>m</ci><ci>A</ci></apply></math></kineticLaw>
      </reaction></listOfReactions></model></sbml>
      """;

  @TempDir Path folder;

  private Model read(String model, String schedule) {
    return new ModelReader()
        .schedule(Fixtures.write(folder, "day.csv", schedule.replace('|', '\n')))
        .read(Fixtures.write(folder, "model", model));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time,up,remark|0,0.5,night|1,2,2nd desk opens",
        "time,remark,up|0,,0.5|1,8am,2",
        "time;up;remark|0;0,5;no|1;2;1 more, from 8:30",
        "time,up,remark|0,0.5,NA|1,2,3rd|1.5,,42",
        "time,up,note|0,0.5,|1,2,",
        "time,up,shift|0,0.5,1st|1,2,2nd"
      })
  void remarksAreLeftOut(String schedule) {
    Model model = read(SWITCH, schedule);
    assertThat(Solver.of(model).tolerance(1e-10).solve(Horizon.time(2)).result().distribution()[0])
        .isCloseTo(Math.exp(-2.5), within(1e-10));
    assertThat(model.notes())
        .anyMatch(note -> note.startsWith("Left out of the schedule: the column"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          time,up|0,1|1,2x                    # line 3: '2x'
          time,up|0,1 an hour|1,2 an hour     # line 2: '1 an hour'
          time,up,crews|0,1,1|1,2,2nd|2,2,3   # line 3: '2nd'
          time,up,crews|0,1,1O|1,2,           # line 2: '1O'
          time,up,crews|0,1,one|1,2,two       # line 2: 'one'
          time,up,open|0,1,true|1,2,flase     # line 3: 'flase'
          time,up,Crews|0,1,off|1,2,3         # line 2: 'off'
          time,up,crews|0,1,|1,2,             # line 2: an empty cell is no value for the constant crews
          time,up|0,|1,                       # line 2: an empty cell is no value for the constant up
          time,up,crew|0,1,1|1,2,2x|2,2,3     # line 3: '2x'
          """)
  void aMistypedValueIsNoRemark(String schedule, String message) {
    assertThatThrownBy(() -> read(SWITCH, schedule)).hasMessageContaining("day.csv: " + message);
  }

  @Test
  void theSameHoldsForTheParametersOfReactions() {
    assertThat(read(DECAY, "time,k,remark|0,1,1st dose").notes())
        .anyMatch(note -> note.contains("'remark'"));
    assertThatThrownBy(() -> read(DECAY, "time,k,m|0,1,2x")).hasMessageContaining("line 2: '2x'");
  }
}
