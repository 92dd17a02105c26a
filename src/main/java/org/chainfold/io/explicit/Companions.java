package org.chainfold.io.explicit;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.chainfold.chain.ModelParts;
import org.chainfold.io.text.FileNames;
import org.chainfold.io.text.Reading;
import org.chainfold.io.text.TextFile;

/**
 * The .sta, .lab and .srew files that share a .tra file's name, in any letter case or compressed.
 */
final class Companions {
  private final Path transitions;
  private final Reading reading;
  private final int base;

  Companions(Path transitions, Reading reading, int base) {
    this.transitions = transitions;
    this.reading = reading;
    this.base = base;
  }

  private Optional<Path> find(String suffix, String extension) {
    String capitalised = Character.toUpperCase(extension.charAt(0)) + extension.substring(1);
    return Stream.of(extension, extension.toUpperCase(Locale.ROOT), capitalised)
        .flatMap(
            ending ->
                Stream.concat(
                    Stream.of(ending),
                    FileNames.COMPRESSED.stream()
                        .flatMap(
                            packed ->
                                Stream.of(
                                    ending + packed, ending + packed.toUpperCase(Locale.ROOT)))))
        .map(
            ending ->
                transitions.resolveSibling(FileNames.stem(transitions) + suffix + "." + ending))
        .filter(Files::isRegularFile)
        .findFirst();
  }

  void addTo(ModelParts parts) {
    find("", "sta")
        .ifPresent(
            path ->
                parts.nameStates(
                    TextFile.read(path, reading, file -> StateFile.read(file, parts.states()))));
    parts.valuate(ListedValuations.of(parts));
    find("", "lab")
        .ifPresent(
            path -> TextFile.read(path, reading, file -> new LabelFile(file, base, parts).read()));
    addRewards("", 1, parts);
    // model1.srew is a further reward of model.tra only if there is no model1.tra.
    int number = 1;
    while (find("" + number, "tra").isEmpty() && addRewards("" + number, number, parts)) {
      number++;
    }
  }

  /** Returns whether the reward structure has a file of either kind. */
  private boolean addRewards(String suffix, int number, ModelParts parts) {
    Optional<Path> ofStates =
        find(suffix, "srew").or(() -> suffix.isEmpty() ? find("", "rew") : Optional.empty());
    ofStates.ifPresent(
        path -> TextFile.read(path, reading, file -> RewardFile.read(file, base, number, parts)));
    Optional<Path> ofTransitions = find(suffix, "trew");
    ofTransitions.ifPresent(
        path ->
            TextFile.read(
                path, reading, file -> RewardFile.readTransitions(file, base, number, parts)));
    return ofStates.isPresent() || ofTransitions.isPresent();
  }
}
