package org.chainfold.check;

import java.util.Objects;
import org.chainfold.chain.Model;
import org.chainfold.chain.Phases;
import org.chainfold.language.PropertyFile;
import org.chainfold.scheduler.TimeLimit;
import org.chainfold.window.PhasedWindow;

/** Answers a property of a changing model without end, on ever more of its states. */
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

  static Answer answer(
      Model first, Properties properties, PropertyFile.Entry entry, Options options) {
    Names names = new Names(first, null, properties.file(), options.constants());
    PhasedChecker checker = new PhasedChecker(properties, entry, options, names.formula(entry));
    TimeLimit.orBest(
        () ->
            PhasedWindow.grow(first, Foresight.sure(names.formula(entry), names), checker::doubtOn),
        () -> "");
    return checker.best;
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
      best =
          Answer.none(
              entry,
              Answer.Kind.UNDECIDED,
              properties.about(
                  entry, what.getMessage() + " needs the whole chain, which cannot be built"));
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
