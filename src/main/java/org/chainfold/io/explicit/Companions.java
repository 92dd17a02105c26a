package org.chainfold.io.explicit;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.chainfold.chain.ModelParts;
import org.chainfold.io.text.FileNames;
import org.chainfold.io.text.InputFile;
import org.chainfold.io.text.Reading;
import org.chainfold.io.text.TextFile;

/**
 * The .sta, .lab and reward files that share a .tra file's name, in any letter case or compressed.
 */
final class Companions {
  private final Path transitions;
  private final Reading reading;
  private final List<String> rewardSuffixes = new ArrayList<>(List.of(""));

  Companions(Path transitions, Reading reading) {
    this.transitions = transitions;
    this.reading = reading;
    // model1.srew is a further reward of model.tra only if there is no model1.tra.
    for (String next = "1";
        find(next, "tra").isEmpty()
            && (find(next, "srew").isPresent() || find(next, "trew").isPresent());
        next = Integer.toString(rewardSuffixes.size())) {
      rewardSuffixes.add(next);
    }
  }

  boolean haveTransitionRewards() {
    return rewardSuffixes.stream().anyMatch(suffix -> find(suffix, "trew").isPresent());
  }

  List<Path> all() {
    return Stream.concat(
            Stream.of("sta", "lab", "rew").map(extension -> find("", extension)),
            rewardSuffixes.stream()
                .flatMap(suffix -> Stream.of(find(suffix, "srew"), find(suffix, "trew"))))
        .flatMap(Optional::stream)
        .toList();
  }

  private Optional<Path> find(String suffix, String extension) {
    String capitalised = Character.toUpperCase(extension.charAt(0)) + extension.substring(1);
    List<String> names = new ArrayList<>();
    for (String ending : List.of(extension, extension.toUpperCase(Locale.ROOT), capitalised)) {
      String name = FileNames.stem(transitions) + suffix + "." + ending;
      names.add(name);
      for (String packed : FileNames.COMPRESSED) {
        Collections.addAll(names, name + packed, name + packed.toUpperCase(Locale.ROOT));
      }
    }
    return names.stream().map(transitions::resolveSibling).filter(Files::isRegularFile).findFirst();
  }

  void addTo(ModelParts parts, int base, boolean hasChoices, ListedWeights listed) {
    read(find("", "sta"), file -> parts.nameStates(StateFile.read(file, parts.states())));
    parts.valuate(ListedValuations.of(parts));
    read(find("", "lab"), file -> LabelFile.read(file, base, parts));
    for (String suffix : rewardSuffixes) {
      int number = Math.max(1, rewardSuffixes.indexOf(suffix));
      read(
          find(suffix, "srew").or(() -> suffix.isEmpty() ? find("", "rew") : Optional.empty()),
          file -> RewardFile.read(file, base, number, parts));
      read(
          find(suffix, "trew"),
          file ->
              new TransitionRewardFile(file, base, parts, listed, reading)
                  .read(number, hasChoices));
    }
  }

  private void read(Optional<Path> path, Consumer<TextFile> parser) {
    if (path.isPresent()) {
      InputFile.read(
          path.get(),
          reading,
          file -> {
            parser.accept(file.text());
            return file;
          });
    }
  }
}
