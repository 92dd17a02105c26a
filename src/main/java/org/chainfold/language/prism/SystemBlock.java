package org.chainfold.language.prism;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.chainfold.language.Expr;
import org.chainfold.language.ExprText;

/** Composes the modules: as the first system block says, or else all in parallel. */
final class SystemBlock {
  private final Map<String, Behaviour> modules;
  private final Map<String, Expr> named = new HashMap<>();
  private final Set<String> used = new HashSet<>();

  private SystemBlock(Map<String, Behaviour> modules) {
    this.modules = modules;
  }

  static Behaviour compose(Map<String, Behaviour> modules, List<ModelText.Definition> blocks) {
    if (blocks.isEmpty()) {
      return modules.values().stream().reduce(Behaviour::beside).orElseThrow();
    }
    SystemBlock system = new SystemBlock(modules);
    for (ModelText.Definition block : blocks) {
      if (system.named.put(ExprText.of(block.name()), block.body()) != null) {
        throw block.name().error("two system blocks have the same name, or none; name them apart");
      }
    }
    Expr root = blocks.get(0).body();
    Behaviour whole = system.of(root);
    for (String module : modules.keySet()) {
      if (!system.used.contains(module)) {
        throw root.error("the system leaves out the module " + module + "; it must name each once");
      }
    }
    return whole;
  }

  private Behaviour of(Expr node) {
    List<Expr> parts = node.operands();
    return switch (node.kind() == Expr.Kind.OPERATOR ? node.text() : "") {
      case "||" -> parts.stream().map(this::of).reduce(Behaviour::beside).orElseThrow();
      case "|||" ->
          parts.stream()
              .map(this::of)
              .reduce((some, others) -> some.beside(others, action -> false))
              .orElseThrow();
      case "|[" ->
          of(parts.get(0))
              .beside(of(parts.get(1)), parts.stream().skip(2).map(Expr::text).toList()::contains);
      case "{" -> of(parts.get(0)).renamed(pairs(parts));
      default -> leaf(node, ExprText.of(node));
    };
  }

  private static Map<String, String> pairs(List<Expr> parts) {
    Map<String, String> names = new HashMap<>();
    for (int i = 1; i < parts.size(); i += 2) {
      if (names.put(parts.get(i).text(), parts.get(i + 1).text()) != null) {
        throw parts.get(i).error(parts.get(i).text() + " is renamed or hidden twice; keep one");
      }
    }
    return names;
  }

  private Behaviour leaf(Expr place, String name) {
    Behaviour module = modules.get(name);
    Expr block = named.get(name);
    if (!used.add(name)) {
      throw place.error("the system names " + name + " twice; it must name each once");
    } else if (module != null) {
      return module;
    } else if (block != null) {
      return of(block);
    }
    throw place.error("there is no module or system " + name + "; mend its spelling");
  }
}
