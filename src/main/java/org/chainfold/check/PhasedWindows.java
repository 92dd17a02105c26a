package org.chainfold.check;

import java.util.Objects;
import java.util.Optional;
import org.chainfold.chain.Model;
import org.chainfold.chain.Phases;
import org.chainfold.language.PropertyFile;
import org.chainfold.solve.Method;
import org.jspecify.annotations.Nullable;

/** Answers a property of a changing model without end, on ever more of its states. */
final class PhasedWindows {
  // Past this size, a window that has not halved the bound by growing fourfold is given up.
  private static final int PATIENCE = 1 << 18;

  private PhasedWindows() {}

  static Answer answer(
      Model first, Properties properties, PropertyFile.Entry entry, Options options) {
    Answer before = null;
    for (Model model = first; ; ) {
      Phases phases = Objects.requireNonNull(model.origin().phases());
      SinkState outside =
          phases.outside() < 0
              ? null
              : new SinkState(
                  phases.outside(), Objects.requireNonNull(phases.phase().apply(0).space()));
      Answer answer;
      try {
        answer =
            new ChainChecker(model, outside, properties, options)
                .of(entry, outside == null ? ChainChecker.MAX_ROUNDS : 1);
      } catch (SinkState.NeedsTheWhole what) {
        answer =
            Answer.none(
                entry,
                Answer.Kind.UNDECIDED,
                properties.about(
                    entry, what.getMessage() + " needs the whole chain, which cannot be built"));
      }
      if (outside == null) {
        return answer.took(Answer.Effort.of(model));
      }
      answer = outside.honest(answer, why -> properties.about(entry, why));
      Optional<Model> larger =
          isFinal(answer, before, model.chain().states(), options)
              ? Optional.empty()
              : phases.larger().get();
      if (larger.isEmpty()) {
        return answer
            .by(Method.WINDOW.id())
            .took(Answer.Effort.ofWindow(phases.outside(), first.notes()));
      }
      model = larger.get();
      before = answer;
    }
  }

  // A value without a bound can only be seen to stay where it is.
  private static boolean isFinal(
      Answer answer, @Nullable Answer before, int states, Options options) {
    return answer.problem().isEmpty()
        || answer.kind() == Answer.Kind.ERROR
        || answer.isTiny()
        || (before != null
            && Double.isInfinite(answer.bound())
            && answer.value() != 0
            && Math.abs(answer.value() - before.value()) <= options.allowed(answer.value()))
        || (before != null && states >= PATIENCE && !(answer.bound() < before.bound() / 2));
  }
}
