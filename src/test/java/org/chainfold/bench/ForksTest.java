package org.chainfold.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.chainfold.chain.InputException;
import org.junit.jupiter.api.Test;

class ForksTest {
  private final List<String> log = new ArrayList<>();
  private final Forks forks = new Forks(Path.of(""), 1, true, log::add);

  @Test
  void aMethodThatRefusesIsLeftOutWithItsReason() {
    assertThat(forks.solve(Forks.Effort.VERY_LONG, "rsvp@10", "ordinary=1e-6 direct=1e-6"))
        .extracting(result -> result.getParams().getParam("candidate"))
        .containsExactly("direct=1e-6");
    assertThat(log).contains("ordinary=1e-6 is left out: ordinary lumping gives no distribution");
  }

  @Test
  void aModelThatNoMethodCanReadIsAnError() {
    assertThatThrownBy(() -> forks.solve(Forks.Effort.VERY_LONG, "absent@10", "direct=1e-6"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("absent.prism");
  }
}
