package org.chainfold.chain;

import java.util.BitSet;
import java.util.List;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.SparseMatrix;

/**
 * The transitions of a chain on demand. A state is a few longs, and arrays hold states in a row.
 */
@Internal
public interface StateSpace {
  /** Receives states with their weights; the array is used again. */
  interface Sink {
    /** Takes one. */
    void accept(long[] state, double weight);
  }

  /** Hands transitions to its sink; it serves one thread. */
  interface Generator {
    /** Those out of the state at an index. A DTMC's are in proportion to their probabilities. */
    void successors(long[] states, int index);
  }

  /** The state space of a program, which supplies the names, labels and rewards of its states. */
  interface Unbuilt extends StateSpace {
    /** The model of a chain whose states are the given ones. */
    Model describe(long[] states, MarkovChain chain, double[] start);

    /** What the reward structure of a number can come to in any state. */
    Range rewardRange(int number, boolean withTransitions);

    /** Explores all of it. */
    Model build(SizeLimits limits);

    /** For some of its states, whether its first label holds. */
    BitSet labelled(long[] states, int count);

    /** Whether a variable has no range, so that there may be no end to its states. */
    boolean mayBeInfinite();
  }

  /** Discrete or continuous time. */
  ChainType type();

  /** The longs of a state. */
  int words();

  /** Hands over the states of the start, in proportion to their probabilities. */
  void start(Sink sink);

  /** The work of finding out which transitions a state has, beside that of each of them. */
  default double price() {
    return 0;
  }

  /** A new generator. */
  Generator generator(Sink sink);

  /** The valuations of some states. */
  Valuations valuations(long[] states);

  /** The state space of a built model, in which a state is its number. */
  record Built(Model model) implements StateSpace {
    @Override
    public ChainType type() {
      return model.chain().type();
    }

    @Override
    public int words() {
      return 1;
    }

    @Override
    public void start(Sink sink) {
      double[] initial = model.initial();
      for (int state = 0; state < initial.length; state++) {
        if (initial[state] > 0) {
          sink.accept(new long[] {state}, initial[state]);
        }
      }
    }

    @Override
    public Generator generator(Sink sink) {
      SparseMatrix weights = model.chain().weights();
      long[] target = new long[1];
      return (states, index) -> {
        int state = (int) states[index];
        for (int entry = weights.start(state); entry < weights.start(state + 1); entry++) {
          target[0] = weights.column(entry);
          sink.accept(target, weights.value(entry));
        }
      };
    }

    @Override
    public Valuations valuations(long[] states) {
      Valuations all = model.valuations();
      return new Valuations() {
        @Override
        public List<String> variables() {
          return all.variables();
        }

        @Override
        public boolean isBoolean(int variable) {
          return all.isBoolean(variable);
        }

        @Override
        public void read(int state, int[] values) {
          all.read((int) states[state], values);
        }
      };
    }
  }
}
