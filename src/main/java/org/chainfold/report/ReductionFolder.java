package org.chainfold.report;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.chainfold.chain.Blocks;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Model;
import org.chainfold.io.OutputFiles;
import org.chainfold.linalg.Internal;
import org.chainfold.solve.Method;
import org.jspecify.annotations.Nullable;

/**
 * The folder that {@code reduce} writes. An earlier reduction in it is replaced; other files stay.
 */
@Internal
public final class ReductionFolder {
  /** Raised whenever the meaning of a file or field changes. */
  private static final int FORMAT_VERSION = 1;

  private static final String FORMAT = "chainfold-reduction";
  private static final String MANIFEST = "manifest.json";
  private static final Pattern OWN_FILE =
      Pattern.compile(
          "(Pi|A|pi0)\\.mtx|(blocks|representatives)\\.csv|quotient(\\.(tra|sta|lab|dot|graphml)|-initial\\.txt|\\d+\\.[st]rew)");

  private final Path folder;
  private final OutputFiles files = new OutputFiles();
  private final Map<String, String> meanings = new LinkedHashMap<>();

  ReductionFolder(Path folder) {
    this.folder = folder;
  }

  /** Refuses a folder in which files of someone else's would be replaced. */
  public static void requireUsable(Path folder) {
    if (!Files.isDirectory(folder)) {
      Path absolute = folder.toAbsolutePath();
      if (Files.exists(folder)) {
        throw new InputException("this is a file, and a reduction is a folder; choose another name")
            .at(folder.toString());
      } else if (absolute.getParent() != null && Files.isDirectory(absolute.getParent())) {
        OutputFiles.requireWritable(folder, 1);
      }
      return;
    }
    OutputFiles.requireFolder(folder);
    try {
      Path manifest = folder.resolve(MANIFEST);
      boolean hasManifest = Files.exists(manifest);
      if (hasManifest
          ? !Files.readString(manifest, StandardCharsets.ISO_8859_1).contains(FORMAT)
          : !ownFiles(folder).isEmpty()) {
        throw new InputException(
                "it has files that a reduction would replace, and is none itself; choose another"
                    + " folder")
            .at(folder.toString());
      }
    } catch (IOException e) {
      throw new InputException("its manifest cannot be read; choose another folder")
          .at(folder.toString());
    }
  }

  /** The files of an earlier reduction, which a new one replaces or removes. */
  public static List<Path> replaced(Path folder) {
    return ownFiles(folder).stream().map(File::toPath).toList();
  }

  private static List<File> ownFiles(Path folder) {
    File[] found = folder.toFile().listFiles((parent, name) -> OWN_FILE.matcher(name).matches());
    return found == null ? List.of() : List.of(found);
  }

  void add(String name, String meaning, OutputFiles.Content content) {
    meanings.put(name, meaning);
    files.add(folder.resolve(name), content);
  }

  /** The fields that every manifest begins with; the kind of lumping is null for Arnoldi. */
  static Json manifest(Model model, Method method, @Nullable String lumping) {
    return new Json()
        .put("format", FORMAT)
        .put("version", FORMAT_VERSION)
        .put("method", method.id())
        .put("lumping", lumping)
        .put("type", ModelView.typeId(model.chain().type()))
        .put("states", Blocks.statesBehind(model))
        .put("rate", model.chain().type() == ChainType.CTMC ? model.chain().rate() : null);
  }

  Map<String, String> meanings() {
    return meanings;
  }

  /** Writes all the files, and removes those of an earlier reduction that have no successor. */
  void write(Json manifest) {
    OutputFiles.requireFolder(folder);
    files.add(folder.resolve(MANIFEST), manifest.toString()).write();
    ownFiles(folder).stream()
        .filter(file -> !meanings.containsKey(file.getName()))
        .forEach(File::delete);
  }

  /** The list of files, for a terminal. */
  String text() {
    Table table = Table.of(2);
    meanings.forEach((name, meaning) -> table.add("  " + name, meaning));
    return "Written to " + folder + ", with " + MANIFEST + ":\n" + table.text();
  }
}
