package org.chainfold.io.table;

import java.text.Normalizer;
import java.util.List;
import java.util.regex.Pattern;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Weights;
import org.chainfold.io.matrix.Title;
import org.chainfold.io.matrix.Title.Quantity;
import org.chainfold.io.text.Flags;

/** The words that tables use for their weights and their totals. */
final class Titles {
  private static final int MAX_LENGTH = 300;
  private static final int LONGEST_TOTAL = 24;
  private static final Pattern RATE =
      words(
          "\\w*rates?|\\w*raten|intensity|intensities|intensitat|hazards?|lambda|\u03bb|taux|tasa|tasso|taxa|generator");
  private static final Pattern PROBABILITY =
      words(
          "p|pr|pij|tp|probs?|proba|probabili\\w+|\\w*wahrscheinlichkeit\\w*|prop|proportions?|shares?|fraction|chance|kans");
  private static final Pattern PERCENT =
      words("%|percent|per cent|percentages?|pct|prozent|pourcentage|porcentaje");
  private static final Pattern COUNT =
      words(
          "counts?|cnt|n|nij|num|number|tally|tallies|anzahl|aantal|effectifs?|recuento|cases|obs|observations|occurrences|size|patients|people|persons|users|customers|cohort|population");
  private static final Pattern FREQUENCY =
      words("freq|frequency|frequencies|frequence|haufigkeit|frecuencia");
  private static final Pattern NEUTRAL =
      words(
          "weights?|values?|val|data|w|q|qij|k|r|mu|v|x|wert|gewicht|valeur|poids|valor|valore|peso|waarde|estimate");
  private static final Pattern DERIVED =
      words(
          "se|sd|std|stderr|err(or)?s?(?!"
              + " (rate|prob))|ci|variance|cum|cumulative|log|log10|ln|logit|odds|ratio|p value");
  private static final Pattern UNRELATED =
      words(
          "times?|durations?|dauer|zeit|duree|mttf|mtbf|mttr|sojourn|delay|lifetime|life|period|interval|costs?|price|reward|utility|qalys?|distance|id|index|date|year");
  private static final Pattern REWARD =
      words(
          "costs?|kosten|couts?|costos?|costes?|prices?|fees?|rewards?|(dis)?utility|qalys?|payoffs?|profit|revenue|loss|penalty");
  private static final Pattern NO_REWARD =
      Pattern.compile(
          "(.* )?(se|sd|std|stderr|ci|variance|p value|id)( .*)?|index|row|no|nr|date|year"
              + "|(.* )?(lower|upper|[lu]c[li]|lwr|upr)\\d*( (bound|limit|p|prob\\w*|rate|\\d+|%))*"
              + "|((p|prob\\w*|rate|conf) )?(low|high|lo|hi|min|max|minimum|maximum|[lu][bl])\\d*");
  private static final String UNIT =
      "(h|hr|hour|d|day|week|month|y|yr|year|s|sec|second|min|minute)s?";
  private static final Pattern UNITS = words("hours|days|weeks|months|years|minutes|seconds");
  private static final Pattern PER_TIME =
      Pattern.compile(".*((\\bper |\\bpro |/ ?)(\\d+ )?" + UNIT + "|\\bhz)\\b.*");
  private static final Pattern MEAN_TIME =
      Pattern.compile(
          ".*\\b((mean|average|expected|sojourn|holding|waiting|dwell) (\\w+"
              + " )?(times?|hours|days|years)|durations?|mttf|mtbf|mttr|costs?|distances?)\\b.*");
  private static final Pattern CAPTION_COUNT =
      words("counts?|tally|tallies|anzahl|crosstab\\w*|frequenc\\w+|(number|no|#) of(?! states)");
  private static final Pattern CAPTION_RATE =
      words("rates?|\\w*raten|intensit\\w+|hazards?|taux|generator|ctmc");
  private static final Pattern FILLER =
      words("transitions?|trans|observed|the|of|a|in|as|matrix|table|\\d+");
  private static final Pattern TOTAL =
      Pattern.compile(
          "((grand|row|col|column|sub)"
              + " ?)?(totals?|sums?|all|overall|margin|marginal|gesamt\\w*|summe|insgesamt|totaal|totale|totales|totaux|somme|suma|soma|summa|razem|ensemble|\u03c3|\u0438\u0442\u043e\u0433\u043e|\u0432\u0441\u0435\u0433\u043e|\u5408\u8a08|\u5408\u8ba1|\u603b\u8ba1)("
              + " (general|out|in|result|sum|n|%))?|(row|col) ?sums|check ?(sum)?");
  private static final Pattern GENERIC =
      Pattern.compile("(?i)(v|x|var|col|column|unnamed: )? ?\\d+|\\[,?\\d+,?\\]");

  private Titles() {}

  private static Pattern words(String alternatives) {
    return Pattern.compile("(?<![^ ])(?:" + alternatives + ")(?![^ ])");
  }

  /** Lower-case words without accents, between single spaces; % and / are words of their own. */
  static String spelled(String text) {
    String plain =
        Normalizer.normalize(
            text.substring(0, Math.min(text.length(), MAX_LENGTH)), Normalizer.Form.NFD);
    StringBuilder words = new StringBuilder();
    char before = ' ';
    for (int i = 0; i < plain.length(); i++) {
      char now = plain.charAt(i);
      if (Character.getType(now) == Character.NON_SPACING_MARK) {
        continue;
      }
      boolean isSign = "%/#".indexOf(now) >= 0;
      if (isSign || Character.isLetterOrDigit(now)) {
        boolean startsWord =
            isSign
                || !Character.isLetterOrDigit(before)
                || (Character.isLowerCase(before) && Character.isUpperCase(now));
        words.append(startsWord && !words.isEmpty() ? " " : "").append(Character.toLowerCase(now));
      }
      before = now;
    }
    return words.toString();
  }

  static boolean isTotal(String text) {
    return text.length() <= LONGEST_TOTAL
        && text.chars().noneMatch(Character::isDigit)
        && TOTAL.matcher(spelled(text)).matches();
  }

  /** Whether a title names a cost or a gain. */
  static boolean namesReward(String text) {
    return has(REWARD, spelled(text)) && mayNameReward(text);
  }

  /** Whether it names anything but the weights again, their errors, or the number of a row. */
  static boolean mayNameReward(String text) {
    Title title = ofColumn(text);
    return !(title.isPlain() && title.namesWeights())
        && !isGeneric(text)
        && !NO_REWARD.matcher(spelled(text)).matches();
  }

  /** Whether a name is one that a tool makes up, such as V1, Var2 or [,3]. */
  static boolean isGeneric(String text) {
    return GENERIC.matcher(text).matches();
  }

  private static boolean has(Pattern words, String spelled) {
    return words.matcher(spelled).find();
  }

  /** What the title of a column says that its numbers are. */
  static Title ofColumn(String text) {
    String spelled = spelled(text);
    String core = core(text);
    boolean isOneWord = !core.isEmpty() && !core.contains(" ");
    Quantity quantity =
        text.isEmpty() || isGeneric(text) ? Quantity.NEUTRAL : quantity(spelled, core);
    boolean isKnown =
        !isGeneric(text) && quantity != Quantity.UNKNOWN && quantity != Quantity.OTHER;
    return new Title(text, quantity, false, isOneWord && isKnown);
  }

  /** The words of a title without its unit, and without those that any title may have. */
  private static String core(String text) {
    String spelled =
        spelled(text.replaceAll("(?<=\\S)\\s*[(\\[].*[)\\]]", ""))
            .replaceFirst(" (per|pro|/) .*| [a-z]$", "");
    return FILLER
        .matcher(
            spelled.replaceFirst("^transition", "transition ").replaceFirst("^transition s\\b", ""))
        .replaceAll("")
        .strip()
        .replaceAll(" +", " ");
  }

  private static Quantity quantity(String spelled, String core) {
    boolean rate = has(RATE, spelled);
    boolean probability = has(PROBABILITY, spelled.replace("transitionp", "p"));
    boolean perTime = PER_TIME.matcher(spelled).matches();
    if (has(DERIVED, spelled)) {
      return Quantity.OTHER;
    } else if (has(PERCENT, spelled)) {
      return Quantity.PERCENT;
    } else if (rate) {
      return probability && !spelled.matches(".*\\bp\\b.*") ? Quantity.UNKNOWN : Quantity.RATES;
    } else if (probability) {
      return Quantity.PROBABILITIES;
    } else if (has(UNRELATED, core)
        || (has(UNITS, spelled) && !perTime)
        || spelled.matches("(mean |in )?" + UNIT + "s")) {
      return Quantity.OTHER;
    } else if (has(COUNT, spelled) || spelled.equals("transitions") || spelled.startsWith("#")) {
      // A count per year is the flow of a whole population, not a rate per individual.
      return perTime ? Quantity.UNKNOWN : Quantity.COUNTS;
    } else if (perTime) {
      return Quantity.RATES;
    }
    return has(FREQUENCY, spelled)
        ? Quantity.FREQUENCIES
        : NEUTRAL.matcher(core).matches() ? Quantity.NEUTRAL : Quantity.UNKNOWN;
  }

  /** What the text around a table says that its numbers are. Words that disagree settle nothing. */
  static Title ofCaptions(List<String> captions) {
    Title found = Title.NONE;
    for (String caption : captions) {
      Quantity quantity = captionQuantity(spelled(caption));
      if (quantity == Quantity.NEUTRAL || found.says(Quantity.PERCENT)) {
        continue;
      }
      boolean agrees = found.says(Quantity.NEUTRAL, quantity) || quantity == Quantity.PERCENT;
      boolean isPlain =
          ofColumn(caption).isPlain()
              || spelled(caption).matches("(count|number) of transitions.*|.*transition counts.*");
      found =
          new Title(
              caption,
              agrees ? quantity : Quantity.UNKNOWN,
              true,
              isPlain || (agrees && found.isPlain()));
    }
    return found;
  }

  // Short words such as n and p mean nothing in prose, and neither does "95%".
  private static Quantity captionQuantity(String spelled) {
    String prose =
        spelled
            .replaceAll("\\d+ %|\\b(\\p{L}{1,2}|shares?|chance)\\b(?<!of|no)", "")
            .replaceAll(" +", " ");
    if (has(PERCENT, prose)) {
      return Quantity.PERCENT;
    }
    boolean counts = has(CAPTION_COUNT, prose);
    boolean probabilities = has(PROBABILITY, prose);
    if (has(CAPTION_RATE, prose)) {
      return probabilities || counts ? Quantity.UNKNOWN : Quantity.RATES;
    } else if (probabilities) {
      return counts ? Quantity.UNKNOWN : Quantity.PROBABILITIES;
    } else if (counts) {
      return Quantity.COUNTS;
    }
    return MEAN_TIME.matcher(prose).matches() ? Quantity.OTHER : Quantity.NEUTRAL;
  }

  /** Whether the flags, or else the title, make the weights rates. */
  static boolean areRates(Title title, Flags flags) {
    return flags.type() == ChainType.CTMC
        || flags.weights() == Weights.RATES
        || (flags.type() == null && flags.weights() == null && title.says(Quantity.RATES));
  }

  /** Whether the flags or the title call the weights counts. */
  static boolean areCounts(Title title, Flags flags) {
    return flags.weights() == Weights.COUNTS || title.says(Quantity.COUNTS);
  }
}
