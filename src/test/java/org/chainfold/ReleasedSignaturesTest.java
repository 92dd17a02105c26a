package org.chainfold;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.chainfold.linalg.Internal;
import org.junit.jupiter.api.Test;

/** Programs written against a release keep compiling and linking. */
class ReleasedSignaturesTest {
  private static boolean isPromised(JavaClass type) {
    return type.getModifiers().contains(JavaModifier.PUBLIC)
        && !type.isAnnotatedWith(Internal.class)
        && type.getEnclosingClass().map(ReleasedSignaturesTest::isPromised).orElse(true);
  }

  private static boolean isPromised(JavaMember member) {
    return member.getModifiers().contains(JavaModifier.PUBLIC)
        && !member.getModifiers().contains(JavaModifier.SYNTHETIC)
        && !member.isAnnotatedWith(Internal.class);
  }

  /** A line for each member that users are promised. */
  static List<String> signatures() {
    return new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(
                location -> !location.matches(Pattern.compile(".*/(jmh_generated|templates)/.*")))
            .importPackages("org.chainfold")
            .stream()
            .filter(ReleasedSignaturesTest::isPromised)
            .flatMap(type -> type.getMembers().stream())
            .filter(ReleasedSignaturesTest::isPromised)
            .map(
                member ->
                    member.reflect() instanceof Field field
                        ? field.toGenericString()
                        : ((Executable) member.reflect()).toGenericString())
            .map(
                line ->
                    line.replaceAll(
                        "public |final |org\\.chainfold\\.|java\\.(lang|util)\\.(?=[A-Z])", ""))
            .sorted()
            .toList();
  }

  @Test
  void everyReleasedSignatureIsStillThere() throws IOException {
    List<String> released =
        Files.readAllLines(Path.of("src/test/resources/released-signatures.txt"));
    List<String> present = signatures();
    assertThat(present).containsAll(released);
    // A new abstract method would break those who implement an interface that is not sealed.
    assertThat(
            present.stream()
                .filter(
                    line ->
                        line.startsWith("abstract ")
                            && !line.contains(" aggregation.Aggregation.")))
        .isSubsetOf(released);
  }
}
