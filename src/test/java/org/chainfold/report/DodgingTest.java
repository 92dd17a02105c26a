package org.chainfold.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DodgingTest {
  private static List<Dodging.Spot> line(double fromY, double toY) {
    return List.of(new Dodging.Spot(0, fromY), new Dodging.Spot(300, toY));
  }

  @Test
  void equalLinesAreSetApartAndCrossingOnesStay() {
    Dodging dodging = new Dodging(100);
    assertThat(Stream.generate(() -> dodging.moveFor(line(50, 50)).y()).limit(4))
        .containsExactly(0.0, -3.5, 3.5, -7.0);
    assertThat(Stream.generate(() -> dodging.moveFor(line(100, 100)).y()).limit(3))
        .containsExactly(0.0, -3.5, -7.0);
    assertThat(dodging.moveFor(line(0, 100))).isEqualTo(new Dodging.Spot(0, 0));
  }
}
