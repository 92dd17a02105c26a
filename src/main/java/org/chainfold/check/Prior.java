package org.chainfold.check;

import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.LogNormalDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.RealDistribution;
import org.apache.commons.math3.distribution.UniformRealDistribution;
import org.apache.commons.math3.random.RandomGenerator;
import org.chainfold.chain.InputException;
import org.chainfold.language.Scope;
import org.chainfold.language.Term;
import org.chainfold.language.prism.PrismLanguage;

/** The distribution of an uncertain constant, as it is written: a name and two numbers. */
record Prior(Family family, double first, double second) {
  private static final Pattern FORM =
      Pattern.compile("\\s*(\\w+)\\s*\\(([^,;]+)[,;]([^,;]+)\\)\\s*");

  /** The distributions, with what their numbers mean and must be. */
  enum Family {
    UNIFORM("uniform(LOW,HIGH), with LOW below HIGH"),
    NORMAL("normal(MEAN,SD), with SD above 0"),
    LOGNORMAL("lognormal(MU,SIGMA), with the mean and the SD of the logarithm, and SIGMA above 0"),
    BETA("beta(ALPHA,BETA), with both above 0"),
    GAMMA("gamma(SHAPE,SCALE), with both above 0");

    private final String usage;

    Family(String usage) {
      this.usage = usage;
    }
  }

  static Prior parse(String text) {
    Matcher parts = FORM.matcher(text);
    String name = parts.matches() ? parts.group(1).toUpperCase(Locale.ROOT) : "";
    Family family =
        Stream.of(Family.values())
            .filter(each -> each.name().equals(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new InputException(
                        text.strip()
                            + " is no distribution; write uniform(LOW,HIGH), normal(MEAN,SD),"
                            + " lognormal(MU,SIGMA), beta(ALPHA,BETA) or gamma(SHAPE,SCALE)"));
    double first = number(parts.group(2));
    double second = number(parts.group(3));
    boolean isValid =
        switch (family) {
          case UNIFORM -> first < second;
          case NORMAL, LOGNORMAL -> second > 0;
          case BETA, GAMMA -> first > 0 && second > 0;
        };
    if (!isValid || !Double.isFinite(first + second)) {
      throw new InputException(text.strip() + " has wrong numbers; write " + family.usage);
    }
    return new Prior(family, first, second);
  }

  private static double number(String text) {
    try {
      return new Scope().evaluate(PrismLanguage.expression(text), Map.of(), Term.Type.DOUBLE, text);
    } catch (InputException noNumber) {
      return Double.NaN;
    }
  }

  RealDistribution drawnBy(RandomGenerator random) {
    return switch (family) {
      case UNIFORM -> new UniformRealDistribution(random, first, second);
      case NORMAL -> new NormalDistribution(random, first, second);
      case LOGNORMAL -> new LogNormalDistribution(random, first, second);
      case BETA -> new BetaDistribution(random, first, second);
      case GAMMA -> new GammaDistribution(random, first, second);
    };
  }
}
