package org.chainfold.check;

import org.chainfold.language.PropertyFile;
import org.jspecify.annotations.Nullable;

/** What the strategies that never build a program have proved of one property so far. */
final class BestAnswer {
  final Properties properties;
  final PropertyFile.Entry entry;
  final Options options;
  private @Nullable Answer best;

  BestAnswer(Properties properties, PropertyFile.Entry entry, Options options) {
    this.properties = properties;
    this.entry = entry;
    this.options = options;
  }

  /** Narrows it, and returns what is known now. */
  Answer offer(Answer found) {
    Answer known = best;
    Answer narrowed =
        known != null && (known.isFinal() || found.kind() == Answer.Kind.UNDECIDED)
            ? known
            : found.meet(known);
    best = narrowed;
    if (narrowed.kind() == Answer.Kind.NUMBER && Double.isFinite(narrowed.bound())) {
      options.settings().compute.narrow(narrowed.lower(), narrowed.upper());
    }
    return narrowed;
  }

  /** Says why a window grows no further, if that leaves the answer short. */
  void blame(String shortfall) {
    Answer known = best;
    if (known != null && !known.isFinal() && !shortfall.isEmpty()) {
      best =
          known.because(
              properties.about(entry, "the tolerance could not be certified: about " + shortfall));
    }
  }

  /** Null if nothing is proved. */
  @Nullable Answer get() {
    return best;
  }
}
