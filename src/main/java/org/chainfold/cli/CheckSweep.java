package org.chainfold.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.chainfold.chain.LazyModel;
import org.chainfold.check.Answer;
import org.chainfold.check.InOrder;
import org.chainfold.check.ParametricChecker;
import org.chainfold.io.PropertySource;
import org.chainfold.linalg.Compute;
import org.chainfold.report.AnswersView;
import org.chainfold.report.ValueTable;
import org.jspecify.annotations.Nullable;

/** Answers properties for each combination of some constants, on one chain where it can. */
final class CheckSweep {
  // So many combinations are checked in one pass. More would share more work, but an interruption
  // would lose more.
  private static final int SHARING_A_PASS = 64;

  /**
   * Values of the model's constants, with those of the properties' that are done, and some that
   * share a pass.
   */
  private record Batch(
      Map<String, String> ofModel,
      List<Map<String, String>> recalled,
      List<Map<String, String>> open) {}

  private record Answered(Batch batch, List<AnswersView> views) {}

  private final CheckCommand command;
  private final PropertySource from;
  private final ConstantGrid grid;
  private final SweepRun run;
  private final ConstantGrid ofModel;
  private final List<Map<String, String>> ofProperties;
  private final List<Batch> batches = new ArrayList<>();
  private @Nullable LazyModel first;
  private @Nullable ParametricChecker family;

  CheckSweep(CheckCommand command, PropertySource from, ConstantGrid grid, SweepRun run) {
    this.command = command;
    this.from = from;
    this.grid = grid;
    this.run = run;
    ConstantGrid rest = grid.without(from.declared());
    // A JANI model says itself which constants only its properties use.
    ofModel =
        rest.names().isEmpty() || from.file() != null
            ? rest
            : grid.without(
                from.read(command.readOpen(from, rest.combinations().get(0)), command.path)
                    .constants());
    ofProperties = grid.without(ofModel.names()).combinations();
    int atOnce = command.exploring.lazy || command.deciding.isGiven() ? 1 : SHARING_A_PASS;
    for (Map<String, String> values : ofModel.combinations()) {
      Predicate<Map<String, String>> isDone = more -> run.has(ConstantGrid.joined(values, more));
      List<Map<String, String>> open = ofProperties.stream().filter(isDone.negate()).toList();
      for (int place = 0; place == 0 || place < open.size(); place += atOnce) {
        batches.add(
            new Batch(
                values,
                place == 0 ? ofProperties.stream().filter(isDone).toList() : List.of(),
                open.subList(place, Math.min(open.size(), place + atOnce))));
      }
    }
  }

  void run() {
    InOrder.run(
        batches.size(),
        () -> family != null && family.isShareable(),
        command.compute,
        this::answer,
        this::take);
  }

  private Answered answer(int number, Compute where) {
    Batch batch = batches.get(number);
    List<AnswersView> views = new ArrayList<>();
    if (!batch.open.isEmpty()) {
      run.at(batch.ofModel, command.exploring, () -> views.addAll(views(batch, where)));
    }
    return new Answered(batch, views);
  }

  private List<AnswersView> views(Batch batch, Compute where) {
    if (command.deciding.isGiven()) {
      LazyModel source = command.readOpen(from, batch.ofModel);
      return List.of(
          command.view(
              source,
              from.read(source, command.path),
              ConstantGrid.joined(from.constants(), batch.open.get(0))));
    }
    LazyModel source = first != null ? first : command.read(batch.ofModel);
    first = source;
    if (family == null && batches.size() > 1) {
      family =
          command
              .checker(source, from.constants())
              .sweeping(
                  from.read(source, command.path), ofModel.names(), ofProperties, batches.size());
    }
    List<List<Answer>> answers =
        family != null
            ? family.each(batch.ofModel, batch.open, where)
            : command
                .checker(source, from.constants())
                .checkEach(from.read(source, command.path), batch.open);
    return answers.stream()
        .map(
            each -> new AnswersView(source.type(), command.notes(source, each), each, List.of(), 0))
        .toList();
  }

  private void take(Answered answered) {
    Batch batch = answered.batch;
    batch.recalled.forEach(more -> run.recalls(ConstantGrid.joined(batch.ofModel, more)));
    List<ValueTable.Entry> entries = new ArrayList<>();
    for (int i = 0; i < answered.views.size(); i++) {
      answered.views.get(i).notes().forEach(command.console::note);
      entries.addAll(
          answered
              .views
              .get(i)
              .entries(grid.place(ConstantGrid.joined(batch.ofModel, batch.open.get(i)))));
    }
    if (!entries.isEmpty()) {
      run.add(entries);
    }
  }
}
