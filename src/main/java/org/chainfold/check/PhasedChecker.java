package org.chainfold.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.chainfold.chain.Model;
import org.chainfold.chain.Phases;
import org.chainfold.language.PropertyFile;
import org.chainfold.scheduler.TimeLimit;
import org.chainfold.window.PhasedWindow;

/** Answers a property of a model with phases that is too large to build, on growing windows. */
final class PhasedChecker {
  private final Properties properties;
  private final PropertyFile.Entry entry;
  private final Options options;
  private Answer best;

  private PhasedChecker(
      Properties properties, PropertyFile.Entry entry, Options options, Formula formula) {
    this.properties = properties;
    this.entry = entry;
    this.options = options;
    best = Answer.unknown(entry, formula);
  }

  static List<Answer> answers(Model first, Properties properties, Options options) {
    List<Answer> answers = new ArrayList<>();
    for (PropertyFile.Entry entry : properties.asked()) {
      Names names = new Names(first, null, properties.file(), options.constants());
      Formula formula = names.formula(entry);
      PhasedChecker checker = new PhasedChecker(properties, entry, options, formula);
      TimeLimit.orBest(
          () -> PhasedWindow.grow(first, Foresight.sure(formula, names), checker::doubtOn),
          () -> "");
      answers.add(checker.best);
    }
    return List.copyOf(answers);
  }

  private double doubtOn(Model model) {
    Phases phases = Objects.requireNonNull(model.origin().phases());
    Answer before = best;
    if (phases.outside() < 0) {
      best = new ChainChecker(model, null, properties, options).of(entry).meet(before);
      return 0;
    }
    SinkState sink =
        new SinkState(phases.outside(), Objects.requireNonNull(phases.phase().apply(0).space()));
    try {
      best = ChainChecker.onWindow(model, sink, properties, entry, options, 1);
    } catch (SinkState.NeedsTheWhole what) {
      String why = what.getMessage() + " needs the whole chain, which cannot be built";
      best = properties.unanswered(entry, Answer.Kind.UNDECIDED, why);
    }
    best =
        (before.method().isEmpty() ? best : best.meet(before))
            .took(Answer.Effort.ofWindow(phases.outside(), model.notes()));
    // A value without a bound can only be seen to stay where it is.
    boolean stays =
        Double.isInfinite(best.bound())
            && best.value() != 0
            && Math.abs(best.value() - before.value()) <= options.allowed(best.value());
    return best.isFinal() || stays ? 0 : Double.isFinite(best.bound()) ? best.bound() : 1;
  }
}
