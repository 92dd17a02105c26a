package org.chainfold.bench;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.chainfold.chain.Model;
import org.chainfold.compare.Inquiry;
import org.chainfold.compare.Starts;
import org.chainfold.io.ModelSource;
import org.chainfold.io.PropertySource;
import org.chainfold.io.text.FileNames;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.Horizon;

/** An inquiry with its start, which a JMH parameter carries to a fork as text. */
@Internal
public record Case(Inquiry inquiry, Starts starts, long seed) {
  /** A shipped model, by a name such as {@code gene} or {@code cluster:N=80}. */
  static ModelSource shipped(String name) {
    String[] parts = name.split("[:=]", -1);
    Path file = Path.of(System.getProperty("chainfold.home", "."), "models", parts[0] + ".prism");
    return ModelSource.of(file, parts.length == 3 ? Map.of(parts[1], parts[2]) : Map.of());
  }

  /**
   * Reads what {@link #encode} wrote, or a shipped model with steps from a random start ({@code
   * gene@1e5}), a time from its own ({@code gene@t300}), or one of its properties ({@code
   * rsvp#blocked}).
   */
  static Case decode(String text) {
    if (isEncoded(text)) {
      return RecordText.read(Case.class, text);
    }
    String[] parts = text.split("[@#]", -1);
    ModelSource model = shipped(parts[0]);
    if (text.contains("#")) {
      Path file = model.path().resolveSibling(FileNames.stem(model.path()) + ".props");
      PropertySource named = new PropertySource(file, List.of(parts[1]), List.of(), Map.of());
      return new Case(Inquiry.of(model, named), Starts.OWN, 0);
    } else if (parts[1].startsWith("t")) {
      Horizon time = Horizon.time(Double.parseDouble(parts[1].substring(1)));
      return new Case(Inquiry.of(model, time), Starts.OWN, 0);
    }
    Horizon steps = Horizon.steps((long) Double.parseDouble(parts[1]));
    return new Case(Inquiry.of(model, steps), Starts.RANDOM, 1);
  }

  String encode() {
    return RecordText.write(this);
  }

  /** Whether a parameter is a user's case, whose text is not meant to be shown. */
  static boolean isEncoded(String text) {
    return text.contains("&");
  }

  Model model() {
    return starts.of(inquiry.source().read(Compute.plain()), seed, Compute.standard()).apply(0);
  }
}
