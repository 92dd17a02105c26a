package org.chainfold.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.chainfold.language.PropertyFile;
import org.chainfold.solve.Intervals;
import org.junit.jupiter.api.Test;

/** What the answers of rival strategies prove together. */
class AnswerTest {
  private static final PropertyFile.Entry ENTRY =
      Properties.parse("P=? [ F true ]", "p").asked().get(0);
  private static final Answer UNDECIDED = Answer.none(ENTRY, Answer.Kind.UNDECIDED, "too close");

  private static Answer rough(double lower, double upper, String method) {
    Intervals value = Intervals.between(lower, upper);
    return new Answer(ENTRY, Answer.Kind.NUMBER, value, value, method, "too wide");
  }

  @Test
  void twoIntervalsMeetAndTheNarrowerOneIsCredited() {
    Answer wide = rough(0.125, 0.5, "wide");
    Answer narrow = rough(0.375, 0.625, "narrow");
    for (Answer both : List.of(wide.meet(narrow), narrow.meet(wide))) {
      assertThat(List.of(both.lower(), both.value(), both.upper()))
          .containsExactly(0.375, 0.4375, 0.5);
      assertThat(both.method()).isEqualTo("narrow");
    }
  }

  @Test
  void whatIsProvedOutlastsWhatIsNot() {
    Answer proved = rough(0.125, 0.5, "proved");
    Answer guessed = rough(0.75, 0.75, "guessed").unbounded("no bound");
    assertThat(guessed.value()).isEqualTo(0.75);
    assertThat(guessed.lower()).isNegative();
    for (Answer other : List.of(guessed, UNDECIDED)) {
      assertThat(other.meet(proved)).isSameAs(proved);
      assertThat(proved.meet(other)).isSameAs(proved);
    }
    Intervals yes = Intervals.between(1, 1);
    Answer truth = new Answer(ENTRY, Answer.Kind.TRUTH, yes, yes, "graph", "");
    assertThat(truth.meet(proved)).isSameAs(truth);
    assertThat(truth.unbounded("no bound").kind()).isEqualTo(Answer.Kind.UNDECIDED);
  }

  @Test
  void onlyAValueTooSmallForADoubleIsFinalWithoutItsDigits() {
    assertThat(rough(0, 1e-320, "").isFinal()).isTrue();
    assertThat(rough(-1e-3, 1e-320, "").isFinal()).isFalse();
    assertThat(rough(0, Intervals.TINY, "").isFinal()).isFalse();
  }
}
