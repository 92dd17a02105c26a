package org.chainfold.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.chainfold.chain.InputException;
import org.chainfold.compare.Candidate;
import org.chainfold.compare.Variant;
import org.chainfold.solve.Method;
import org.junit.jupiter.api.Test;

class ForksTest {
  private final List<String> log = new ArrayList<>();
  private final Forks forks = new Forks(Path.of(""), 1, true, log::add);
  private final Candidate direct = Candidate.of(Method.DIRECT, 1e-6);

  @Test
  void aMethodThatRefusesIsLeftOutWithItsReason() {
    assertThat(
            forks.solve(
                Forks.Effort.VERY_LONG,
                "rsvp@10",
                List.of(Candidate.of(Variant.ORDINARY, 1e-6), direct)))
        .extracting(result -> result.getParams().getParam("candidate"))
        .containsExactly("direct=1e-6");
    assertThat(log).contains("ordinary=1e-6 is left out: ordinary lumping gives no distribution");
  }

  @Test
  void aModelThatNoMethodCanReadIsAnError() {
    assertThatThrownBy(() -> forks.solve(Forks.Effort.VERY_LONG, "absent@10", List.of(direct)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("absent.prism");
  }
}
