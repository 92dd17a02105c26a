package org.chainfold.io.table;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.chainfold.io.text.Fields;

/**
 * Whether a title names the state before a transition or the one after it.
 *
 * @param order below 0 for before, above 0 for after, and 0 for the present or for no role
 * @param clarity 3 for "from" and "to", 2 for another such word alone, 1 for one among others, and
 *     0 for none
 */
record Role(int order, int clarity) {
  static final Role NONE = new Role(0, 0);

  private static final Pattern BEFORE =
      Pattern.compile(
          "from|source|src|origin|orig|start|starting|beginning|initial|before|old|previous|prev|prior|last|lag\\d*|parent|von|quelle|depuis|origine|origen|desde|van");
  private static final Pattern AFTER =
      Pattern.compile(
          "to|into|target|tgt|dst|dest|destination|end|ending|final|after|new|next|following|lead\\d*|child|nach|ziel|vers|destino|hacia|naar");
  private static final Pattern PRESENT = Pattern.compile("current|curr|present|now|this");
  private static final Pattern NOUN = Pattern.compile("states?|status|nodes?|id");
  private static final Pattern TIME = Pattern.compile("(.*?)([-+]?) ?(\\d{1,9})(\\D*)");

  static Role of(String title) {
    // Run together, as in FROMSTATE, the noun still parts from the word before it.
    List<String> all =
        Fields.words(
            Titles.spelled(title)
                .replaceAll("(?<=\\w)(state|node)\\b|\\bstate(?=from|to)", " $0 ")
                .replaceAll("\\b(from|to|source|target)id\\b", "$1"));
    List<String> words = all.stream().filter(word -> !NOUN.matcher(word).matches()).toList();
    if (words.isEmpty()) {
      return new Role(0, all.isEmpty() || all.equals(List.of("id")) ? 0 : 2);
    }
    for (String word : words) {
      int order =
          word.equals("first")
              ? -2
              : BEFORE.matcher(word).matches() ? -1 : AFTER.matcher(word).matches() ? 1 : 0;
      if (order != 0 || PRESENT.matcher(word).matches()) {
        return new Role(
            order, words.size() > 1 ? 1 : word.equals("from") || word.equals("to") ? 3 : 2);
      }
    }
    return NONE;
  }

  boolean isAny() {
    return clarity > 0;
  }

  /**
   * Below 0 if the first title names the earlier state, above 0 if the second does, and 0 if they
   * do not say. Numbers serve too, as in t and t+1, or grade_2020 and grade_2021.
   */
  static int compare(String one, String other) {
    int byWord = Integer.compare(of(one).order(), of(other).order());
    boolean areYears = (one + other).matches("((19|20)\\d\\d){2}");
    if (byWord != 0 || (!areYears && (Titles.isGeneric(one) || Titles.isGeneric(other)))) {
      return byWord;
    }
    Matcher first = TIME.matcher(one);
    Matcher second = TIME.matcher(other);
    if (first.matches() && second.matches()) {
      return first.group(1).equalsIgnoreCase(second.group(1))
          ? Long.compare(time(first), time(second))
          : 0;
    }
    // Without its sign, t_1 beside t may be the step before or the step after.
    return first.matches() ? offset(first) : second.matches() ? -offset(second) : 0;
  }

  private static long time(Matcher title) {
    boolean minus = title.group(2).equals("-") && title.group(1).matches("(?i)(.*[^a-z])?[tnk] ?");
    return (minus ? -1 : 1) * Long.parseLong(title.group(3));
  }

  private static int offset(Matcher title) {
    return title.group(2).equals("+") ? 1 : time(title) < 0 ? -1 : 0;
  }
}
