package org.chainfold.language.prism;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.antlr.v4.runtime.tree.TerminalNode;
import org.chainfold.language.prism.syntax.PrismParser;

/** Composes the modules: as the first system block says, or else all in parallel. */
final class SystemBlock {
  private final Map<String, Behaviour> modules;
  private final Map<String, PrismParser.SystemContext> named = new HashMap<>();
  private final Set<String> used = new HashSet<>();

  private SystemBlock(Map<String, Behaviour> modules) {
    this.modules = modules;
  }

  static Behaviour compose(Map<String, Behaviour> modules, List<PrismParser.SystemContext> blocks) {
    if (blocks.isEmpty()) {
      return modules.values().stream().reduce(Behaviour::beside).orElseThrow();
    }
    SystemBlock system = new SystemBlock(modules);
    for (PrismParser.SystemContext block : blocks) {
      if (system.named.put(block.STRING() == null ? "" : block.STRING().getText(), block) != null) {
        throw Syntax.error(block, "two system blocks have the same name, or none; name them apart");
      }
    }
    Behaviour whole = system.interleaved(blocks.get(0).interleaved());
    for (String module : modules.keySet()) {
      if (!system.used.contains(module)) {
        throw Syntax.error(
            blocks.get(0),
            "the system leaves out the module " + module + "; it must name each once");
      }
    }
    return whole;
  }

  private Behaviour parallel(PrismParser.ParallelContext text) {
    return text.restricted().stream().map(this::restricted).reduce(Behaviour::beside).orElseThrow();
  }

  private Behaviour interleaved(PrismParser.InterleavedContext text) {
    // PRISM reads A ||| B || C with || first, and refuses the two the other way round.
    for (PrismParser.ParallelContext part :
        text.parallel().subList(0, text.parallel().size() - 1)) {
      if (part.restricted().size() > 1) {
        throw Syntax.error(part, "|| before ||| has no agreed meaning; add brackets");
      }
    }
    return text.parallel().stream()
        .map(this::parallel)
        .reduce((some, others) -> some.beside(others, action -> false))
        .orElseThrow();
  }

  private Behaviour restricted(PrismParser.RestrictedContext text) {
    Behaviour left = process(text.process(0));
    if (text.actions() == null) {
      return left;
    }
    List<String> shared = text.actions().NAME().stream().map(TerminalNode::getText).toList();
    return left.beside(process(text.process(1)), shared::contains);
  }

  private Behaviour process(PrismParser.ProcessContext text) {
    Behaviour behaviour =
        text.interleaved() != null
            ? interleaved(text.interleaved())
            : part(text, text.getStart().getText());
    for (PrismParser.RelabellingContext change : text.relabelling()) {
      Map<String, String> names = new HashMap<>();
      if (change.actions() != null) {
        change.actions().NAME().forEach(hidden -> names.put(hidden.getText(), ""));
      }
      for (int i = 0; i < change.NAME().size(); i += 2) {
        if (names.put(change.NAME(i).getText(), change.NAME(i + 1).getText()) != null) {
          throw Syntax.error(change, change.NAME(i).getText() + " is renamed twice; keep one");
        }
      }
      behaviour = behaviour.renamed(names);
    }
    return behaviour;
  }

  private Behaviour part(PrismParser.ProcessContext place, String name) {
    Behaviour module = modules.get(name);
    PrismParser.SystemContext block = named.get(name);
    if (!used.add(name)) {
      throw Syntax.error(place, "the system names " + name + " twice; it must name each once");
    } else if (module != null) {
      return module;
    } else if (block != null) {
      return interleaved(block.interleaved());
    }
    throw Syntax.error(place, "there is no module or system " + name + "; mend its spelling");
  }
}
