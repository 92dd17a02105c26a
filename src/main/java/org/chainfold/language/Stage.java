package org.chainfold.language;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/**
 * A program from some time on.
 *
 * @param jump the new values that some variables get as it begins; null if none does
 */
@Internal
public record Stage(BigDecimal start, ProgramSpace space, Command.@Nullable Branch jump) {
  /** Keeps only the rewards that all stages have; a reader drops one where it has no value. */
  static List<Stage> withSharedRewards(List<Stage> stages) {
    Set<String> shared = new HashSet<>(stages.get(0).rewardNames());
    stages.forEach(stage -> shared.retainAll(stage.rewardNames()));
    Map<ProgramSpace, ProgramSpace> reduced = new HashMap<>();
    return stages.stream()
        .map(
            stage ->
                new Stage(
                    stage.start,
                    reduced.computeIfAbsent(
                        stage.space, own -> own.of(own.program().rewarding(shared))),
                    stage.jump))
        .toList();
  }

  private Set<String> rewardNames() {
    return space.program().rewards().stream().map(Program.Reward::name).collect(Collectors.toSet());
  }
}
