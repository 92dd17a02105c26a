package org.chainfold.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.chainfold.chain.Census;
import org.chainfold.report.ModelView;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code chainfold info}. */
@Command(
    description = "Show a model's size, rates, closed classes and initial states.",
    footer = {"", "Example:", "  chainfold info models/cluster.prism --const N=8"})
final class InfoCommand implements Callable<Integer> {
  private final Console console;

  @Parameters(paramLabel = "MODEL", description = ModelOptions.MODEL)
  Path path;

  @Mixin ModelOptions reading;
  @Mixin CommonOptions common;

  InfoCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    Census census = reading.source(path).census(common.forReading(console));
    census.origin().notes().forEach(console::note);
    ModelView view = new ModelView(census);
    console.result(common.json ? view.json() : view.text());
    return 0;
  }
}
