package org.chainfold.language.prism;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.language.Command;
import org.chainfold.language.Program;

/**
 * What some modules can do together. The empty action is that of unlabelled commands.
 *
 * @param ways for each action in the alphabet, the alternative sets of parties that take it; none
 *     if it is blocked
 */
record Behaviour(Map<String, List<List<Command[]>>> ways) {
  private static final int MAX_WAYS = 100_000;

  static Behaviour of(Map<String, List<Command>> commands) {
    Map<String, List<List<Command[]>>> ways = new LinkedHashMap<>();
    commands.forEach(
        (action, own) ->
            ways.put(action, List.of(List.<Command[]>of(own.toArray(Command[]::new)))));
    return new Behaviour(ways);
  }

  /** Beside another, synchronising on the actions that both have. */
  Behaviour beside(Behaviour other) {
    return beside(
        other,
        action -> !action.isEmpty() && ways.containsKey(action) && other.ways.containsKey(action));
  }

  /** Beside another, synchronising on some actions. */
  Behaviour beside(Behaviour other, Predicate<String> isShared) {
    Map<String, List<List<Command[]>>> joint = new LinkedHashMap<>(ways);
    joint.putAll(other.ways);
    joint.replaceAll(
        (action, replaced) -> {
          List<List<Command[]>> left = ways.getOrDefault(action, List.of());
          List<List<Command[]>> right = other.ways.getOrDefault(action, List.of());
          return isShared.test(action) ? both(action, left, right) : either(left, right);
        });
    return new Behaviour(joint);
  }

  /** With other names for its actions; the empty name hides one. */
  Behaviour renamed(Map<String, String> names) {
    Map<String, List<List<Command[]>>> renamed = new LinkedHashMap<>();
    ways.forEach(
        (action, own) -> renamed.merge(names.getOrDefault(action, action), own, Behaviour::either));
    return new Behaviour(renamed);
  }

  private static List<List<Command[]>> both(
      String action, List<List<Command[]>> left, List<List<Command[]>> right) {
    if ((long) left.size() * right.size() > MAX_WAYS) {
      throw new InputException(
          "the system can take "
              + action
              + " in more ways than the limit of "
              + Numbers.count(MAX_WAYS)
              + "; simplify it");
    }
    return left.stream()
        .flatMap(
            some ->
                right.stream()
                    .map(others -> Stream.concat(some.stream(), others.stream()).toList()))
        .toList();
  }

  // Commands that fire alone make one party, whichever modules they are from.
  private static List<List<Command[]>> either(
      List<List<Command[]>> left, List<List<Command[]>> right) {
    List<List<Command[]>> all = new ArrayList<>(left);
    all.addAll(right);
    Command[] alone =
        all.stream()
            .filter(way -> way.size() == 1)
            .flatMap(way -> Arrays.stream(way.get(0)))
            .toArray(Command[]::new);
    if (all.removeIf(way -> way.size() == 1)) {
      all.add(0, List.<Command[]>of(alone));
    }
    return all;
  }

  List<Program.Action> actions() {
    List<Program.Action> actions = new ArrayList<>();
    ways.forEach(
        (action, own) ->
            own.forEach(
                parties ->
                    actions.addAll(Program.Action.of(action, parties.toArray(Command[][]::new)))));
    return actions;
  }
}
