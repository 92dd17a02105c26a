package org.chainfold.io;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.chainfold.chain.DeepStack;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Model;
import org.chainfold.chain.ModelParts;
import org.chainfold.io.format.Contents;
import org.chainfold.io.table.ScheduleFile;
import org.chainfold.io.text.Reading;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.Scope;
import org.chainfold.language.Stage;
import org.chainfold.language.StagedExplorer;
import org.chainfold.language.prism.PrismLanguage;
import org.jspecify.annotations.Nullable;

/** Makes the stages of a program from a schedule, and a model of its stages. */
final class Staging {
  private static final int BUILT_AT_ONCE = 1 << 20;

  private Staging() {}

  /** Reads the program once for each different row. */
  static Contents scheduled(Function<Reading, Contents> read, Reading reading) {
    Map<Map<String, String>, ProgramSpace> spaces = new HashMap<>();
    List<Stage> stages = new ArrayList<>();
    ScheduleFile.Schedule schedule = ScheduleFile.read(reading);
    requireNoConstants(schedule, read, reading);
    for (ScheduleFile.Row row : schedule.rows()) {
      ProgramSpace space =
          spaces.computeIfAbsent(row.constants(), unseen -> space(read, row, reading));
      stages.add(new Stage(row.start(), space, null));
    }
    return new Contents.OfStages(stages);
  }

  // A column of words may hold remarks ("2nd desk") or a mistyped constant ("2x").
  // It is a fault only if the model has a constant of that title which can be set.
  private static void requireNoConstants(
      ScheduleFile.Schedule schedule, Function<Reading, Contents> read, Reading reading) {
    if (schedule.remarks().isEmpty()) {
      return;
    }
    Scope scope;
    try {
      scope = space(read, schedule.rows().get(0), reading).program().scope();
    } catch (InputException fault) {
      List<String> words = List.of(String.valueOf(fault.getMessage()).split("[\\s,]+", -1));
      throw schedule.remarks().entrySet().stream()
          .filter(remark -> words.contains(remark.getKey() + "=..."))
          .map(Map.Entry::getValue)
          .findFirst()
          .orElse(fault);
    }
    for (Map.Entry<String, InputException> remark : schedule.remarks().entrySet()) {
      if (scope.names().stream()
          .filter(remark.getKey()::equalsIgnoreCase)
          .anyMatch(name -> takes(scope, name, "1") || takes(scope, name, "true"))) {
        throw remark.getValue();
      }
    }
  }

  private static boolean takes(Scope scope, String constant, String value) {
    try {
      scope.copy().override(constant, value, PrismLanguage::expression);
      return true;
    } catch (InputException refused) {
      return false;
    }
  }

  private static ProgramSpace space(
      Function<Reading, Contents> read, ScheduleFile.Row row, Reading reading) {
    Map<String, String> constants = new TreeMap<>(reading.constants());
    for (String name : row.constants().keySet()) {
      if (constants.put(name, row.constants().get(name)) != null) {
        throw new InputException(
            "both --const and the schedule set " + name + "; leave it out of one");
      }
    }
    Reading ofRow =
        new Reading(
            constants, reading.flags(), reading.limits(), reading.compute(), reading.notes());
    try {
      if (read.apply(ofRow) instanceof Contents.OfProgram program) {
        return program.space();
      }
      throw new InputException("the model has events of its own, which cannot go with a schedule");
    } catch (InputException fault) {
      throw fault.at("with the values of " + row.place());
    }
  }

  /** Builds {@code size} states at first (0 for the default), unless the input needs them all. */
  static Model model(List<Stage> given, @Nullable String initial, long size, Reading reading) {
    ProgramSpace first = given.get(0).space();
    ProgramSpace started =
        initial == null ? first : InitialDistribution.named(initial, first, reading);
    List<Stage> stages = new ArrayList<>(given);
    stages.set(0, new Stage(BigDecimal.ZERO, started != null ? started : first, null));
    boolean isWhole = started == null || !reading.flags().additions().states().isEmpty();
    long usual = first.mayBeInfinite() ? StagedExplorer.FIRST_SIZE : BUILT_AT_ONCE;
    Model model =
        DeepStack.run(
            () ->
                new StagedExplorer(
                        stages,
                        reading.flags().additions().repeatsAfter(),
                        isWhole ? Long.MAX_VALUE : size == 0 ? usual : size,
                        reading.limits(),
                        reading.compute())
                    .model());
    if (started != null) {
      return model;
    }
    ModelParts named = new ModelParts(ModelReader.whole(model).chain());
    named.nameStates(model::stateName);
    return model.withInitial(InitialDistribution.of(initial, named, reading));
  }
}
