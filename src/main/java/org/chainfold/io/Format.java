package org.chainfold.io;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.chainfold.io.text.FileNames;
import org.chainfold.io.text.TextFile;

/** The kinds of model file, told apart by how they begin. */
enum Format {
  PRISM_LANGUAGE,
  TRANSITIONS,
  DRN,
  MATRIX_MARKET,
  TABLE;

  private static final int LOOKAHEAD = 500;
  private static final int MAX_HEAD = 400;
  private static final Pattern BANNER = Pattern.compile("(?i)\\s*%+\\s*matrixmarket");

  static Format of(TextFile file) {
    List<String> lines =
        file.peek(LOOKAHEAD).stream()
            .map(
                line ->
                    line.substring(0, Math.min(line.length(), MAX_HEAD))
                        .strip()
                        .toLowerCase(Locale.ROOT))
            .filter(line -> !line.isEmpty())
            .toList();
    List<String> data =
        lines.stream().filter(line -> !line.startsWith("#") && !line.startsWith("//")).toList();
    String extension = FileNames.extension(file.path());
    if (lines.isEmpty()) {
      throw file.fileError("the file is empty");
    }
    String first = data.isEmpty() ? "" : data.get(0);
    String second = data.size() < 2 ? "" : data.get(1);
    refuseOthers(file, data, extension);
    if (isMatrixMarket(file)) {
      return MATRIX_MARKET;
    } else if (first.startsWith("@") && data.stream().anyMatch(line -> line.startsWith("@type"))) {
      return DRN;
    } else if (isTransitionFile(lines.get(0), first, second) && !hasEmptyCorner(file)) {
      return TRANSITIONS;
    } else if (isLanguage(data)) {
      return PRISM_LANGUAGE;
    }
    return switch (extension) {
      case "prism", "pm", "sm", "nm" -> PRISM_LANGUAGE;
      case "tra" -> TRANSITIONS;
      case "drn" -> DRN;
      case "mtx" -> MATRIX_MARKET;
      default -> TABLE;
    };
  }

  static boolean isMatrixMarket(TextFile file) {
    return file.peek(LOOKAHEAD).stream().anyMatch(line -> BANNER.matcher(line).lookingAt());
  }

  private static boolean isTransitionFile(String top, String first, String second) {
    boolean transitionFollows = second.matches("(\\d+|-)\\s+\\d+\\s+\\S+.*|\\d+\\s+\\S+:\\d+.*");
    return top.matches("#\\s*transitions\\s*\\(.*")
        || (first.matches("states\\s+\\d+") && second.startsWith("transitions"))
        || (first.matches("dtmc|ctmc|mdp|ma|\\d+\\s+\\d+") && transitionFollows);
  }

  // A table of two states that are called 0 and 1 otherwise begins as PRISM's .tra does.
  private static boolean hasEmptyCorner(TextFile file) {
    return file.peek(1).get(0).matches("\\t\\d+\\t\\d+\\s*")
        && !FileNames.extension(file.path()).equals("tra");
  }

  private static boolean isLanguage(List<String> data) {
    return data.stream()
        .anyMatch(
            line ->
                line.matches(
                    "(.*\\s)?endmodule\\b.*|(const|formula|global)\\s.*[=:].*;\\s*(//.*)?"));
  }

  private static void refuseOthers(TextFile file, List<String> data, String extension) {
    String start = String.join("", data.subList(0, Math.min(3, data.size()))).replace(" ", "");
    if (extension.equals("jani")
        || data.stream().anyMatch(line -> line.contains("\"jani-version\""))) {
      throw file.fileError(
          "JANI models are not supported; use the model in the PRISM language, or a DRN export of"
              + " it");
    } else if (start.matches("\\[?\\{[\"}].*")) {
      throw file.fileError(
          "this is JSON, which is not read; save the transitions as CSV, under the titles from, to"
              + " and rate or probability");
    } else if (start.matches("\\w+=sparse\\(.*")) {
      throw file.fileError(
          "this is MATLAB code, which is not read; if PRISM wrote it, export again with: prism"
              + " MODEL -exportmodel chain.all");
    } else if (extension.equals("pexp")) {
      throw file.fileError(
          "PRISM's combined .pexp files are not supported; convert this one with: prism"
              + " -importmodel MODEL.pexp -exportmodel chain.all, and read chain.tra");
    } else if (List.of("lab", "sta", "srew", "trew").contains(extension)) {
      throw file.fileError(
          "a ."
              + extension
              + " file holds no transitions; name the .tra file beside it, and this one is found");
    }
  }
}
