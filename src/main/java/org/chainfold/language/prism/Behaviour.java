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
 * @param alternatives for each action in the alphabet, the sets of modules that can take it
 *     together, each module as its commands; none if the action is blocked
 */
record Behaviour(Map<String, List<List<Command[]>>> alternatives) {
  private static final int MAX_ALTERNATIVES = 100_000;

  static Behaviour of(Map<String, List<Command>> commands) {
    Map<String, List<List<Command[]>>> alone = new LinkedHashMap<>();
    commands.forEach(
        (action, own) ->
            alone.put(action, List.of(List.<Command[]>of(own.toArray(Command[]::new)))));
    return new Behaviour(alone);
  }

  /** The parallel composition that synchronises on the actions that both have. */
  Behaviour beside(Behaviour other) {
    return beside(
        other,
        action ->
            !action.isEmpty()
                && alternatives.containsKey(action)
                && other.alternatives.containsKey(action));
  }

  /** The parallel composition that synchronises on the given actions. */
  Behaviour beside(Behaviour other, Predicate<String> isShared) {
    Map<String, List<List<Command[]>>> joint = new LinkedHashMap<>(alternatives);
    joint.putAll(other.alternatives);
    joint.replaceAll(
        (action, replaced) -> {
          List<List<Command[]>> left = alternatives.getOrDefault(action, List.of());
          List<List<Command[]>> right = other.alternatives.getOrDefault(action, List.of());
          return isShared.test(action) ? both(action, left, right) : either(left, right);
        });
    return new Behaviour(joint);
  }

  /** With other names for its actions; the empty name hides one. */
  Behaviour renamed(Map<String, String> names) {
    Map<String, List<List<Command[]>>> renamed = new LinkedHashMap<>();
    alternatives.forEach(
        (action, own) -> renamed.merge(names.getOrDefault(action, action), own, Behaviour::either));
    return new Behaviour(renamed);
  }

  private static List<List<Command[]>> both(
      String action, List<List<Command[]>> left, List<List<Command[]>> right) {
    if ((long) left.size() * right.size() > MAX_ALTERNATIVES) {
      throw new InputException(
          "the system can take %s in more ways than the limit of %s; simplify it"
              .formatted(action, Numbers.count(MAX_ALTERNATIVES)));
    }
    return left.stream()
        .flatMap(
            some ->
                right.stream()
                    .map(others -> Stream.concat(some.stream(), others.stream()).toList()))
        .toList();
  }

  // Commands that fire alone are pooled as if they were of one module.
  private static List<List<Command[]>> either(
      List<List<Command[]>> left, List<List<Command[]>> right) {
    List<List<Command[]>> all = new ArrayList<>(left);
    all.addAll(right);
    Command[] alone =
        all.stream()
            .filter(modules -> modules.size() == 1)
            .flatMap(modules -> Arrays.stream(modules.get(0)))
            .toArray(Command[]::new);
    if (all.removeIf(modules -> modules.size() == 1)) {
      all.add(0, List.<Command[]>of(alone));
    }
    return all;
  }

  List<Program.Action> actions() {
    List<Program.Action> actions = new ArrayList<>();
    alternatives.forEach(
        (action, own) -> {
          for (List<Command[]> modules : own) {
            actions.addAll(Program.Action.of(action, modules.toArray(Command[][]::new)));
          }
        });
    return actions;
  }
}
