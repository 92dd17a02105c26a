package org.chainfold.cli;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Stack;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.chainfold.chain.InputException;
import org.chainfold.check.Checker;
import org.chainfold.check.ParametricChecker;
import org.chainfold.check.Properties;
import org.chainfold.check.Uncertainty;
import org.chainfold.report.Addendum;
import org.chainfold.report.CrossingView;
import org.chainfold.report.SensitivityView;
import org.chainfold.report.SpreadView;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The options of {@code check} that go beyond a value: derivatives, a search, or samples. */
final class DecisionOptions {
  private static final String COUNTS = "counts";
  private static final Pattern RANGE = Pattern.compile("\\s*([^=\\s]+)\\s*=([^:]+):([^:]+)");

  @Option(
      names = "--sensitivity",
      paramLabel = "A,B",
      arity = "0..1",
      parameterConsumer = Names.class,
      description =
          "The derivative by each constant (default: all), or by each transition of a table,"
              + " ranked.")
  @Nullable List<String> by;

  @Option(
      names = "--find",
      paramLabel = "NAME=LOW:HIGH",
      description = "Where a property with a threshold changes between true and false.")
  @Nullable String find;

  @Option(
      names = "--vary",
      paramLabel = "NAME=DIST|counts",
      description =
          "The spread of the value if a constant is uniform(A,B), normal(MEAN,SD),"
              + " lognormal(MU,SIGMA), beta(A,B) or gamma(SHAPE,SCALE); it may be repeated. Or that"
              + " which a table's counts leave.")
  List<String> vary = new ArrayList<>();

  @Option(
      names = "--samples",
      paramLabel = "N",
      description = "Samples for --vary (default: 1000).")
  @Nullable String samples;

  @Option(names = "--seed", paramLabel = "N", description = "Seed for --vary (default: 1).")
  @Nullable Long seed;

  /** Takes the next word, unless that is an option or a file. */
  static final class Names implements CommandLine.IParameterConsumer {
    @Override
    public void consumeParameters(
        Stack<String> words,
        CommandLine.Model.ArgSpec option,
        CommandLine.Model.CommandSpec command) {
      List<String> names =
          new ArrayList<>(
              Objects.requireNonNullElse(option.<List<String>>getValue(), List.<String>of()));
      if (!words.isEmpty()
          && !words.peek().startsWith("-")
          && !(words.peek().contains(".") && new File(words.peek()).isFile())) {
        Stream.of(words.pop().split(",", -1)).filter(name -> !name.isBlank()).forEach(names::add);
      }
      option.setValue(names);
    }
  }

  private record Search(String constant, double low, double high) {}

  boolean isGiven() {
    return by != null || find != null || !vary.isEmpty();
  }

  /** Refuses what does not go together, given the constants that a sweep varies. */
  void check(List<String> swept) {
    if (Stream.of(by != null, find != null, !vary.isEmpty()).filter(given -> given).count() > 1) {
      throw new InputException("give only one of --sensitivity, --find and --vary");
    } else if (vary.isEmpty() && (samples != null || seed != null)) {
      throw new InputException((samples != null ? "--samples" : "--seed") + " is for --vary");
    }
    standIns().keySet().stream()
        .filter(swept::contains)
        .forEach(
            name -> {
              throw new InputException(
                  name + " cannot be swept by --const as well; leave it out there");
            });
  }

  private Search search(String text) {
    Matcher parts = RANGE.matcher(text);
    if (!parts.matches()) {
      throw new InputException("--find takes a constant and a range, as in T=0:100, not " + text);
    }
    return new Search(parts.group(1), end(parts.group(2)), end(parts.group(3)));
  }

  private static double end(String text) {
    List<NumberList.Value> values = NumberList.of(text.strip(), "--find");
    if (values.size() != 1) {
      throw new InputException("--find takes one number for each end of its range, not " + text);
    }
    return values.get(0).decimal().doubleValue();
  }

  private Uncertainty uncertainty() {
    Uncertainty all = Uncertainty.ofCounts();
    // Commas within brackets belong to a distribution.
    List<String> settings =
        vary.stream()
            .flatMap(each -> Stream.of(each.split(",(?![^()]*\\))", -1)))
            .map(String::strip)
            .toList();
    for (String setting : settings) {
      String[] sides = setting.split("=", 2);
      if (sides.length < 2 && !(setting.equalsIgnoreCase(COUNTS) && settings.size() == 1)) {
        throw new InputException(
            "--vary takes constants with distributions, as in rate=uniform(1,2), or counts alone,"
                + " not "
                + setting);
      }
      all = sides.length < 2 ? all : all.and(sides[0].strip(), sides[1]);
    }
    all = samples == null ? all : all.samples(count(samples));
    return all.seed(seed());
  }

  private static int count(String samples) {
    try {
      return NumberList.number(samples, "--samples").intValueExact();
    } catch (ArithmeticException notOne) {
      throw new InputException("--samples takes a whole number from 2 to 1e7, not " + samples);
    }
  }

  private long seed() {
    return Objects.requireNonNullElse(seed, 1L);
  }

  /** Values for the constants that it varies, in case the model leaves them open. */
  Map<String, String> standIns() {
    if (find != null) {
      Search search = search(find);
      return Map.of(search.constant, ParametricChecker.text(search.low));
    }
    return vary.isEmpty() ? Map.of() : uncertainty().means();
  }

  List<? extends Addendum> of(Checker checker, Properties properties) {
    if (by != null) {
      return checker.sensitivity(properties, by.toArray(String[]::new)).stream()
          .map(SensitivityView::new)
          .toList();
    } else if (find != null) {
      Search search = search(find);
      return checker.find(properties, search.constant, search.low, search.high).stream()
          .map(each -> new CrossingView(each, search.low, search.high))
          .toList();
    }
    return checker.spread(properties, uncertainty()).stream()
        .map(each -> new SpreadView(each, seed()))
        .toList();
  }
}
