package org.chainfold.io.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.chainfold.io.matrix.Title;

/**
 * The ways to read the title of a column as one transition: HU, p_H_U, tpH2U or "Well to Ill".
 *
 * @param quantity the words for what its numbers are, or ""
 * @param core the title without them
 */
record TransitionTitle(
    Column column, String quantity, String core, Style style, List<Move> readings) {
  /** Two states. */
  record Move(String from, String to) {
    List<String> states() {
      return List.of(from, to);
    }

    boolean stays() {
      return from.equals(to);
    }
  }

  /** What separates the two states, from the most explicit to the least. */
  enum Style {
    ARROW("\\s*(?:[-=\u2013\u2014]*>|[\u2192\u21d2\u27f6])\\s*"),
    WORD(
        "(?i:[\\s_.-]+to[\\s_.-]+)|(?<=[\\p{L}\\d])To(?=[\\p{Lu}\\d])|(?<=[\\p{Lu}\\d])to(?=[\\p{Lu}\\d])"),
    MARK("[\\s_.,:;/\u2013-]+"),
    TWO("(?<=.)2(?=\\p{L})"),
    NOTHING("(?<=.)(?=\\p{Lu})|(?<=^\\p{Ll})(?=\\p{Ll}$)|(?<=^\\d)(?=\\d$)");

    private final Pattern joint;

    Style(String joint) {
      this.joint = Pattern.compile(joint);
    }
  }

  private static final int LONGEST = 120;
  private static final String WORDS =
      "(?i:(?:(?:transition|trans|annual|yearly|monthly)[ _.]?)?"
          + "(?:probability|prob|rate|hazard|intensity|lambda|count|percent|pct)|%)";
  private static final String LETTERS = "(?i:tp|pr|mu)|[pqrnPQRN\u03bb\u03bc]";
  private static final Pattern CALL =
      Pattern.compile("(" + WORDS + "|" + LETTERS + ") ?[(\\[{](.+)[)\\]}]");
  private static final Pattern PREFIX =
      Pattern.compile(
          "("
              + WORDS
              + "|"
              + LETTERS
              + ")(?:[ _.:]+(?:of )?|(?<=\\p{Ll})(?=\\p{Lu})|(?=\\d\\d$))(.+)");
  private static final Pattern SUFFIX = Pattern.compile("(.+?)[ _.]+(" + WORDS + ")");
  private static final Pattern UNIT = Pattern.compile("(.+?) ?[(\\[]([^()\\[\\]]+)[)\\]]");
  private static final Pattern PERIOD =
      Pattern.compile(
          "(per|/) (\\d+ )?(mi|\\p{L})|a(?=nnual)|y(?=early)|m(?=onthly)|w(?=eekly)|d(?=aily)");
  private static final Pattern GIVEN = Pattern.compile("(.+?) ?\\| ?(.+)");

  /** Those of a table's titles that have a reading. */
  static List<TransitionTitle> of(List<Column> columns) {
    List<String> titles = columns.stream().map(Column::title).toList();
    List<TransitionTitle> all = new ArrayList<>();
    columns.stream()
        .filter(column -> column.title().length() <= LONGEST)
        .forEach(column -> of(column, titles).ifPresent(all::add));
    // The 2 of H2U is a joint, and that of S2D beside S1D or HS2 belongs to a name.
    long twos = all.stream().filter(title -> title.style == Style.TWO).count();
    boolean areJoints = twos > all.stream().filter(title -> title.style == Style.NOTHING).count();
    all.replaceAll(
        title ->
            title.style != Style.TWO || (areJoints && !title.twoEndsName(titles))
                ? title
                : read(title.column, title.quantity, title.core, Style.NOTHING).orElse(title));
    return all;
  }

  private boolean twoEndsName(List<String> titles) {
    return readings.stream()
        .allMatch(move -> titles.stream().anyMatch(title -> title.endsWith(move.from + "2")));
  }

  private static Optional<TransitionTitle> of(Column column, List<String> titles) {
    Matcher unit = UNIT.matcher(column.title());
    boolean hasBracket = unit.matches() && !CALL.matcher(column.title()).matches();
    // Probabilities are given per year as often as rates are.
    boolean isPerTime = hasBracket && unit.group(2).matches("(?i)per \\w+");
    boolean hasUnit = hasBracket && !isPerTime && Titles.ofColumn(unit.group(2)).namesWeights();
    String text = hasUnit || isPerTime ? unit.group(1) : column.title();
    String after = hasUnit ? " (" + unit.group(2) + ")" : "";
    Matcher parts;
    Optional<TransitionTitle> found = Optional.empty();
    if ((parts = CALL.matcher(text)).matches()) {
      String move = GIVEN.matcher(parts.group(2)).replaceFirst("$2->$1");
      found = read(column, parts.group(1) + after, move);
    } else if ((parts = SUFFIX.matcher(text)).matches()) {
      return read(column, parts.group(2) + after, parts.group(1));
    } else if ((parts = PREFIX.matcher(text)).matches() && !isState(parts.group(1), titles)) {
      found = read(column, parts.group(1) + after, parts.group(2));
    }
    return found.or(() -> read(column, after.strip(), text));
  }

  // P may stand for progressed, and R for recovered.
  private static boolean isState(String prefix, List<String> titles) {
    return prefix.matches("[PQRN]|PR")
        && titles.stream()
            .anyMatch(title -> !title.startsWith(prefix) && title.matches(".*[ _.>-]" + prefix));
  }

  private static Optional<TransitionTitle> read(Column column, String quantity, String core) {
    String bare = core.replaceFirst("^(?i:from)(?:[ _.]+|(?=\\p{Lu}))", "");
    return read(column, quantity, bare, Style.values());
  }

  private static Optional<TransitionTitle> read(
      Column column, String quantity, String core, Style... styles) {
    for (Style style : styles) {
      List<MatchResult> joints = style.joint.matcher(core).results().toList();
      if (!joints.isEmpty()) {
        List<Move> readings =
            joints.stream()
                .map(
                    joint ->
                        new Move(core.substring(0, joint.start()), core.substring(joint.end())))
                .filter(move -> move.states().stream().allMatch(name -> name.matches("[^<>|]+")))
                .toList();
        return Optional.of(new TransitionTitle(column, quantity, core, style, readings))
            .filter(title -> !readings.isEmpty());
      }
    }
    return Optional.empty();
  }

  /** What its own words say that the numbers are. */
  Title says() {
    return Titles.ofColumn(quantity);
  }

  /** The time that its numbers are for, alike for "annual" and "per year"; or "". */
  String period() {
    Matcher period = PERIOD.matcher(Titles.spelled(column.title().replace(core, " ")));
    return period.find() ? period.group().replaceAll("per |/ |\\b1 ", "").replace('a', 'y') : "";
  }

  /** What titles have in common if they are of one sort. */
  String sort() {
    return quantity.toLowerCase(Locale.ROOT) + " " + (isSpelledOut() ? Style.ARROW : style);
  }

  boolean isSpelledOut() {
    return style == Style.ARROW || style == Style.WORD;
  }
}
