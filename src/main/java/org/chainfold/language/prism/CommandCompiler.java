package org.chainfold.language.prism;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.chainfold.chain.InputException;
import org.chainfold.language.Command;
import org.chainfold.language.Scope;
import org.chainfold.language.Term;
import org.chainfold.language.Variable;
import org.chainfold.language.prism.syntax.PrismParser;

/** Compiles commands, checks what they write, and groups them by their actions. */
final class CommandCompiler {
  private final Scope scope;
  private final List<Variable> variables;
  private final Map<String, Integer> indexOf = new HashMap<>();

  CommandCompiler(Scope scope, List<Variable> variables) {
    this.scope = scope;
    this.variables = variables;
    variables.forEach(variable -> indexOf.put(variable.name(), indexOf.size()));
  }

  /** Each module by itself, by its name. */
  Map<String, Behaviour> compile(List<ModuleText> modules) {
    Map<String, Behaviour> behaviours = new LinkedHashMap<>();
    for (int index = 0; index < modules.size(); index++) {
      ModuleText module = modules.get(index);
      Map<String, List<Command>> byAction = new LinkedHashMap<>();
      for (PrismParser.CommandContext text : module.body().command()) {
        byAction
            .computeIfAbsent(
                text.NAME() == null ? "" : module.renamed(text.NAME().getText()),
                name -> new ArrayList<>())
            .add(command(text, module, index));
      }
      behaviours.put(module.name(), Behaviour.of(byAction));
    }
    return behaviours;
  }

  private Command command(PrismParser.CommandContext text, ModuleText module, int index) {
    String context = "in module " + module.name() + ", command " + Syntax.quote(text);
    try {
      Term guard = compile(text.expr(), module, Term.Type.BOOL, "a guard");
      List<Command.Branch> branches = new ArrayList<>();
      if (text.update() != null) {
        branches.add(
            branch(
                Term.value(Term.Type.DOUBLE, 1),
                text.update(),
                module,
                index,
                text.NAME() != null));
      }
      for (PrismParser.BranchContext branch : text.branch()) {
        if (branch.weight == null) {
          throw Syntax.error(
              branch,
              "an interval as a weight makes an interval model, not a Markov chain; choose one"
                  + " value in it");
        }
        Term weight = compile(branch.weight, module, Term.Type.DOUBLE, "a weight");
        branches.add(branch(weight, branch.update(), module, index, text.NAME() != null));
      }
      return new Command(
          guard,
          branches.toArray(Command.Branch[]::new),
          "line " + text.getStart().getLine() + ", " + context);
    } catch (InputException e) {
      throw new InputException(e.getMessage() + " (" + context + ")");
    }
  }

  private Command.Branch branch(
      Term weight,
      PrismParser.UpdateContext update,
      ModuleText module,
      int index,
      boolean hasAction) {
    IntArrayList written = new IntArrayList();
    List<Term> values = new ArrayList<>();
    for (PrismParser.AssignmentContext assignment : update.assignment()) {
      String primed = assignment.PRIMED().getText();
      String name = module.renamed(primed.substring(0, primed.length() - 1));
      Integer target = indexOf.get(name);
      if (target == null) {
        throw Syntax.error(assignment, name + " is no variable; declare it, or mend its spelling");
      }
      Variable variable = variables.get(target);
      if (variable.module() >= 0 && variable.module() != index) {
        throw Syntax.error(
            assignment,
            name
                + " belongs to another module, which alone may change it; synchronise on an"
                + " action");
      } else if (variable.module() < 0 && hasAction) {
        throw Syntax.error(
            assignment,
            "a command with an action may not change the global "
                + name
                + "; move it into a module");
      } else if (written.contains(target.intValue())) {
        throw Syntax.error(assignment, name + " is assigned twice in one update; keep one");
      }
      written.add(target.intValue());
      values.add(compile(assignment.expr(), module, variable.type(), "the new value of " + name));
    }
    return new Command.Branch(weight, written.toIntArray(), values.toArray(Term[]::new));
  }

  private Term compile(
      PrismParser.ExprContext text, ModuleText module, Term.Type type, String role) {
    return scope.compile(ExpressionReader.read(text), module.renaming(), type, role);
  }
}
