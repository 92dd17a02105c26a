package org.chainfold.check;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.chainfold.linalg.Vectors;
import org.chainfold.testing.Family;

/**
 * A random program of one or two modules, and the chain that it means. A state's number is the
 * formula s. The weights have so few bits that the reader's products and sums are exact.
 */
final class RandomChain {
  private static final String JOINT = "joint";

  /** A module has one command for each value, unless its weights there are all 0. */
  private record Module(String name, double[][] weights, boolean[] waits) {
    boolean isEnabled(int value) {
      return Vectors.sum(weights[value]) > 0;
    }

    String action(int value) {
      return waits[value] ? JOINT : "move_" + name;
    }
  }

  private final Random random;
  private final boolean isDiscrete;
  private final int[] sizes;
  private final boolean hasTwins;
  private final double[] starts;
  private final List<List<Module>> phases = new ArrayList<>();
  private final int[] inState;
  private final int[] onLeaving;

  RandomChain(Random random, int phaseCount) {
    this.random = random;
    isDiscrete = random.nextBoolean();
    sizes =
        random.nextInt(3) == 0
            ? new int[] {2 + random.nextInt(2), 2 + random.nextInt(2)}
            : new int[] {2 + random.nextInt(6)};
    hasTwins = sizes.length == 2 && sizes[0] == sizes[1] && random.nextBoolean();
    starts = new double[phaseCount];
    for (int phase = 0; phase < phaseCount; phase++) {
      starts[phase] =
          phase == 0 ? 0 : starts[phase - 1] + (1 + random.nextInt(12)) / (isDiscrete ? 1.0 : 4);
      Module x = module("x", sizes[0]);
      phases.add(
          sizes.length == 1
              ? List.of(x)
              : List.of(
                  x, hasTwins ? new Module("y", x.weights(), x.waits()) : module("y", sizes[1])));
    }
    inState = amounts(5);
    onLeaving = amounts(3);
  }

  private int[] amounts(int limit) {
    int[] drawn = random.ints(states(), -4, limit).toArray();
    return IntStream.range(0, states()).map(state -> Math.max(0, drawn[orbit(state)])).toArray();
  }

  private Module module(String name, int size) {
    double[][] weights =
        Family.values()[random.nextInt(Family.values().length)].weights(size, random);
    double grain = sizes.length == 1 ? 0x1p-44 : 0x1p-19;
    // Where every move upwards is rare, the last state is so by many orders.
    double upwards = random.nextInt(5) == 0 ? Math.pow(64 * grain, random.nextDouble()) : 1;
    boolean[] waits = new boolean[size];
    for (int from = 0; from < size; from++) {
      double[] row = weights[from];
      for (int to = from + 1; to < size; to++) {
        row[to] *= upwards;
      }
      double unit = isDiscrete && Vectors.sum(row) > 0 ? Vectors.sum(row) : 1;
      Arrays.setAll(row, to -> Math.rint(row[to] / unit / grain) * grain);
      if (isDiscrete && Vectors.sum(row) > 0) {
        row[IntStream.range(0, size).filter(to -> row[to] > 0.1).findFirst().orElseThrow()] +=
            1 - Vectors.sum(row);
      }
      waits[from] = sizes.length == 2 && random.nextInt(3) == 0;
    }
    return new Module(name, weights, waits);
  }

  boolean isDiscrete() {
    return isDiscrete;
  }

  int states() {
    return sizes.length == 1 ? sizes[0] : sizes[0] * sizes[1];
  }

  private int value(int module, int state) {
    return module == 0 ? state % sizes[0] : state / sizes[0];
  }

  /** The least state that no reward or condition tells from this one. */
  int orbit(int state) {
    return hasTwins ? Math.min(state, value(0, state) * sizes[0] + value(1, state)) : state;
  }

  /** What the reward "toll" gives a state. The first reward adds something for each transition. */
  int toll(int state) {
    return inState[state];
  }

  private double[] row(List<Module> modules, int from) {
    List<Integer> enabled =
        IntStream.range(0, modules.size())
            .filter(i -> modules.get(i).isEnabled(value(i, from)))
            .boxed()
            .toList();
    List<Integer> alone =
        enabled.stream().filter(i -> !modules.get(i).waits()[value(i, from)]).toList();
    double[] row = new double[states()];
    for (int to = 0; to < row.length; to++) {
      double joint = enabled.size() == 2 && alone.isEmpty() ? 1 : 0;
      for (int i = 0; i < modules.size(); i++) {
        double weight = modules.get(i).weights()[value(i, from)][value(i, to)];
        joint *= weight;
        if (alone.contains(i) && value(1 - i, from) == value(1 - i, to)) {
          row[to] += weight / (isDiscrete ? alone.size() : 1);
        }
      }
      row[to] += joint;
    }
    return row;
  }

  History history() {
    return new History(
        phases.stream()
            .map(
                modules ->
                    new Reference(
                        Reference.matrix(
                            states(),
                            from ->
                                Arrays.stream(row(modules, from))
                                    .mapToObj(Precise::of)
                                    .toArray(Precise[]::new)),
                        isDiscrete))
            .toList(),
        starts,
        isDiscrete);
  }

  /** What a step or a unit of time earns under the first reward. */
  Precise[] earned(int phase) {
    return Reference.vector(
        states(),
        state ->
            Precise.of(
                inState[state] + onLeaving[state] * Vectors.sum(row(phases.get(phase), state))));
  }

  /** The table that sets the constant phase over time. */
  String schedule() {
    return "time,phase\n" + joined(starts.length, phase -> starts[phase] + "," + phase + "\n");
  }

  private static String joined(int count, IntFunction<String> part) {
    return IntStream.range(0, count).mapToObj(part).collect(Collectors.joining());
  }

  String among(IntPredicate members) {
    return "(false" + joined(states(), state -> members.test(state) ? "|s=" + state : "") + ")";
  }

  private String command(int phase, Module module, int from) {
    double[] row = module.weights()[from];
    String updates =
        IntStream.range(0, row.length)
            .filter(to -> row[to] > 0)
            .mapToObj(to -> new BigDecimal(row[to]) + ":(" + module.name() + "'=" + to + ")")
            .collect(Collectors.joining(" + "));
    return updates.isEmpty()
        ? ""
        : "["
            + module.action(from)
            + "] "
            + (starts.length > 1 ? "phase=" + phase + " & " : "")
            + module.name()
            + "="
            + from
            + " -> "
            + updates
            + ";\n";
  }

  // An action that a module never takes must still be known to it.
  private String moduleText(int index) {
    String name = phases.get(0).get(index).name();
    return "module of_%s %s:[0..%d];%n[joint] false -> true; [move_%s] false -> true;%n%sendmodule%n"
        .formatted(
            name,
            name,
            sizes[index] - 1,
            name,
            joined(
                starts.length,
                phase ->
                    joined(
                        sizes[index], from -> command(phase, phases.get(phase).get(index), from))));
  }

  /** The program, with a counter of transitions that multiplies its states and changes no value. */
  String program(String initial, int counted) {
    List<String> actions = List.of(JOINT, "move_x", "move_y").subList(0, 1 + sizes.length);
    String tolls = joined(states(), state -> "s=" + state + " : " + inState[state] + "; ");
    return (isDiscrete ? "dtmc\n" : "ctmc\n")
        + (starts.length > 1 ? "const int phase;\n" : "")
        + "formula s = x"
        + (sizes.length == 1 ? "" : "+" + sizes[0] + "*y")
        + ";\n"
        + joined(sizes.length, this::moduleText)
        + "module counter c:[0.."
        + counted
        + "];"
        + joined(
            actions.size(), i -> " [" + actions.get(i) + "] true -> (c'=min(c+1," + counted + "));")
        + " endmodule\ninit c=0 & "
        + initial
        + " endinit\nrewards "
        + tolls
        + joined(
            actions.size(),
            i ->
                joined(
                    states(),
                    state ->
                        onLeaving[state] == 0
                            ? ""
                            : "["
                                + actions.get(i)
                                + "] s="
                                + state
                                + " : "
                                + onLeaving[state]
                                + "; "))
        + "endrewards\nrewards \"toll\" "
        + tolls
        + "endrewards\nrewards \"net\" "
        + tolls
        + "true : -0.375; endrewards\n";
  }
}
