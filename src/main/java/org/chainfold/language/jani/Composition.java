package org.chainfold.language.jani;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.chainfold.chain.Numbers;
import org.chainfold.language.Command;
import org.chainfold.language.JsonValue;
import org.chainfold.language.Variable;

/**
 * The actions of a system of automata. Edges that earn differently are kept in different actions,
 * so that what an action earns does not depend on which of its edges fire.
 */
final class Composition {
  private static final int MAX_MOVES = 100_000;

  /** An action with the commands of each automaton in it, and what it sets that rewards read. */
  record Move(String action, Command[][] modules, List<Edge.Outcome> outcomes) {}

  private final List<Move> moves = new ArrayList<>();
  private final List<Variable> variables;
  private final JsonValue system;

  /** Takes the edges of each element of the system. */
  Composition(JsonValue system, List<List<Edge>> edges, List<Variable> variables) {
    this.system = system;
    this.variables = variables;
    List<Edge> all = edges.stream().flatMap(List::stream).toList();
    add(List.of(all.stream().filter(edge -> edge.action().isEmpty()).toList()));
    if (!system.has("syncs") && all.stream().anyMatch(edge -> !edge.action().isEmpty())) {
      throw system.error(
          "the system has no \"syncs\", so no edge with an action could ever be taken; list the"
              + " actions there");
    }
    for (JsonValue vector : system.list("syncs")) {
      List<JsonValue> actions = vector.only("synchronise", "result").list("synchronise");
      if (actions.size() != edges.size()) {
        throw vector.error(
            "the vector has %s places, but the system has %s elements",
            actions.size(), edges.size());
      }
      List<List<Edge>> modules = new ArrayList<>();
      for (int element = 0; element < actions.size(); element++) {
        if (actions.get(element).value() != null) {
          String action = actions.get(element).text();
          modules.add(
              edges.get(element).stream()
                  .filter(edge -> !action.isEmpty() && edge.action().equals(action))
                  .toList());
        }
      }
      if (!modules.isEmpty() && modules.stream().noneMatch(List::isEmpty)) {
        requireSeparateWrites(vector, modules);
        add(modules);
      }
    }
  }

  List<Move> moves() {
    return moves;
  }

  private void requireSeparateWrites(JsonValue vector, List<List<Edge>> modules) {
    BitSet before = new BitSet();
    for (List<Edge> module : modules) {
      BitSet written = new BitSet();
      module.forEach(edge -> written.or(edge.command().written()));
      if (written.intersects(before)) {
        written.and(before);
        throw vector.error(
            "edges of two automata that synchronise here both set %s; let one of them do it",
            variables.get(written.nextSetBit(0)).name());
      }
      before.or(written);
    }
  }

  private void add(List<List<Edge>> modules) {
    List<Collection<List<Edge>>> groups = new ArrayList<>();
    for (List<Edge> module : modules) {
      Map<String, List<Edge>> alike = new LinkedHashMap<>();
      for (Edge edge : module) {
        alike.computeIfAbsent(edge.outcomesText(), unseen -> new ArrayList<>()).add(edge);
      }
      groups.add(alike.values());
    }
    choose(groups, new ArrayList<>(), List.of(Edge.Outcome.NONE));
  }

  /** Adds a move for each choice of one group of edges from every automaton. */
  private void choose(
      List<Collection<List<Edge>>> groups, List<Command[]> chosen, List<Edge.Outcome> outcomes) {
    if (moves.size() + outcomes.size() > MAX_MOVES) {
      throw system.error(
          "edges combine to more different rewards than the limit of "
              + Numbers.count(MAX_MOVES)
              + "; let fewer automata give them");
    } else if (chosen.size() == groups.size()) {
      moves.add(
          new Move(Integer.toString(moves.size()), chosen.toArray(Command[][]::new), outcomes));
      return;
    }
    for (List<Edge> alike : groups.get(chosen.size())) {
      chosen.add(alike.stream().map(Edge::command).toArray(Command[]::new));
      choose(
          groups,
          chosen,
          outcomes.stream()
              .flatMap(soFar -> alike.get(0).outcomes().stream().map(soFar::and))
              .toList());
      chosen.remove(chosen.size() - 1);
    }
  }
}
