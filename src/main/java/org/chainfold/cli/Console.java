package org.chainfold.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongSupplier;
import org.chainfold.chain.Numbers;
import org.chainfold.linalg.Progress;
import org.chainfold.report.Digits;
import org.chainfold.solve.Solution;

/** Standard output for the result alone; standard error for notes, faults and a progress line. */
final class Console implements Progress {
  private static final long FIRST_DELAY_NANOS = 700_000_000;
  private static final long INTERVAL_NANOS = 150_000_000;

  private static final int WIDTH = 78;
  private static final double LONG_SECONDS = 60;
  // Work that looks long at first often settles, or finds a better method, within moments.
  private static final long CONFIRMATION_NANOS = 4_000_000_000L;
  private static final long FIRST_LINE_NANOS = 30_000_000_000L;

  final Interrupt interrupt = new Interrupt();
  private final PrintWriter out;
  private final PrintWriter err;
  private final List<String> arguments;
  // Java cannot tell whether standard error is a terminal, so the launcher says.
  private final boolean terminal = Boolean.getBoolean("chainfold.terminal");
  private final LongSupplier clock;
  private final long started;
  private long nextUpdate;
  private final Set<String> noted = new HashSet<>();

  private String interval = "";
  private int shown;
  private double announcedSeconds;
  private double expectedSeconds;
  private long longSince;

  Console(PrintWriter out, PrintWriter err, List<String> arguments) {
    this(out, err, arguments, System::nanoTime);
  }

  Console(PrintWriter out, PrintWriter err, List<String> arguments, LongSupplier clock) {
    this.clock = clock;
    started = clock.getAsLong();
    nextUpdate = started + (terminal ? FIRST_DELAY_NANOS : FIRST_LINE_NANOS);
    this.out = out;
    this.err = err;
    this.arguments = arguments;
  }

  List<String> arguments() {
    return arguments;
  }

  void result(Object text) {
    interval = "";
    show("");
    out.print(text);
    out.flush();
  }

  void note(String sentence) {
    // A sweep reads its model many times.
    if (noted.add(sentence)) {
      line("Note: " + sentence);
    }
  }

  void wrote(List<Path> files) {
    note("Wrote " + String.join(" and ", files.stream().map(Path::toString).toList()) + ".");
  }

  void error(String message) {
    line("Error: " + message);
  }

  void line(String text) {
    show("");
    err.print(text.replaceAll("[\\p{Cc}&&[^\\n\\t]]", "?") + "\n");
    err.flush();
  }

  /** Says why a tolerance was missed, if it was, and returns the exit code. */
  int verdict(Solution solution) {
    solution.shortfall().ifPresent(why -> line("Warning: " + why));
    return solution.isCertified() ? 0 : Main.NOT_CERTIFIED;
  }

  @Override
  public void report(String stage, long done, long total) {
    long now = clock.getAsLong();
    if (expectedSeconds > Math.max(LONG_SECONDS, 10 * announcedSeconds)
        && now - longSince > CONFIRMATION_NANOS) {
      announcedSeconds = expectedSeconds;
      note(
          "This may take about "
              + Numbers.duration(Double.parseDouble(Numbers.significant(expectedSeconds, 1)))
              + "; Ctrl-C ends it, and chainfold advise prices the other methods.");
    }
    if (now - nextUpdate > 0) {
      String count = done == 0 ? "" : ": " + Numbers.count(done);
      String text =
          stage + count + (done > 0 && total > 0 ? " of " + Numbers.count(total) : "") + interval;
      // A log gets a line whenever the time has doubled.
      nextUpdate = now + (terminal ? INTERVAL_NANOS : now - started);
      if (terminal) {
        show(text);
      } else {
        line("After " + Numbers.duration((double) (now - started) / 1e9) + ", " + text);
      }
    }
  }

  @Override
  public void narrow(double lower, double upper) {
    interval = "; within " + Digits.interval(lower, upper);
  }

  @Override
  public void expect(double seconds) {
    longSince = expectedSeconds > LONG_SECONDS ? longSince : clock.getAsLong();
    expectedSeconds = Double.isFinite(seconds) ? seconds : 0;
  }

  private void show(String text) {
    String cut = text.substring(0, Math.min(text.length(), WIDTH));
    if (shown > 0 || !cut.isEmpty()) {
      err.print(
          "\r" + cut + " ".repeat(Math.max(0, shown - cut.length())) + (cut.isEmpty() ? "\r" : ""));
      err.flush();
      shown = cut.length();
    }
  }
}
