package org.chainfold.language.sbml;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.language.Expr;
import org.chainfold.linalg.Internal;

/**
 * An element of an XML text, by its local name and its line.
 *
 * @param extension the SBML package that it belongs to, or else its prefix; the name of an
 *     attribute has the same in front
 * @param text what stands directly within it; a space takes the place of each child
 */
@Internal
public record Element(
    String name,
    String extension,
    Map<String, String> attributes,
    List<Element> children,
    String text,
    int line) {
  private static final int MOST_DEPTH = 1000;
  private static final Set<String> SKIPPED = Set.of("annotation", "annotation-xml", "notes");
  private static final Pattern PACKAGE =
      Pattern.compile(".*/level3/version\\d+/(\\w+)/version\\d+");

  /** Reads the element at whose start tag the reader stands; {@code depth} is its nesting. */
  public static Element read(XMLStreamReader xml, int depth) throws XMLStreamException {
    String name = xml.getLocalName();
    String extension = extension(xml.getName());
    int line = xml.getLocation().getLineNumber();
    if (depth > MOST_DEPTH) {
      throw Expr.error(
          line,
          "elements nest deeper than the limit of %s; flatten the formula",
          Numbers.count(MOST_DEPTH));
    }
    Map<String, String> attributes = new LinkedHashMap<>();
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      String prefix = extension(xml.getAttributeName(i));
      attributes.put(
          (prefix.isEmpty() ? "" : prefix + ":") + xml.getAttributeLocalName(i),
          xml.getAttributeValue(i).strip());
    }
    List<Element> children = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    for (int event = xml.next(); event != XMLStreamConstants.END_ELEMENT; event = xml.next()) {
      if (event == XMLStreamConstants.START_ELEMENT) {
        children.add(read(xml, depth + 1));
        text.append(' ');
      } else if (event != XMLStreamConstants.COMMENT && xml.hasText()) {
        text.append(xml.getText());
      }
    }
    // A function keeps its annotation, which may say that it draws a random number.
    children.removeIf(child -> SKIPPED.contains(child.name) && !name.equals("functionDefinition"));
    return new Element(name, extension, attributes, children, text.toString().strip(), line);
  }

  private static String extension(QName name) {
    Matcher known = PACKAGE.matcher(name.getNamespaceURI());
    return known.matches() ? known.group(1) : name.getPrefix();
  }

  /** Empty if it is absent. */
  String get(String attribute) {
    return attributes.getOrDefault(attribute, "");
  }

  String required(String attribute) {
    if (get(attribute).isEmpty()) {
      throw error(describe() + " has no " + attribute + "; give it one");
    }
    return get(attribute);
  }

  double number(String attribute, double ifAbsent) {
    return get(attribute).isEmpty() ? ifAbsent : MathMl.parse(get(attribute), this);
  }

  /** Whether an attribute is there and false. */
  boolean isNot(String attribute) {
    return get(attribute).equals("false") || get(attribute).equals("0");
  }

  boolean is(String attribute) {
    return get(attribute).equals("true") || get(attribute).equals("1");
  }

  String id() {
    return get("id");
  }

  Optional<Element> child(String childName) {
    return children.stream().filter(child -> child.name.equals(childName)).findFirst();
  }

  /** A child that must be there; the complaint follows the description of this element. */
  Element requiredChild(String childName, String complaint) {
    return child(childName).orElseThrow(() -> error(describe() + " " + complaint));
  }

  /** The children of its list of a kind, as of listOfSpecies for "Species". */
  List<Element> listOf(String kind) {
    return child("listOf" + kind).map(Element::children).orElse(List.of());
  }

  /** The formula within it. */
  Element math() {
    return child("math")
        .filter(math -> math.children.size() == 1)
        .orElseThrow(() -> error(describe() + " has no formula; give it one"))
        .children
        .get(0);
  }

  /** The name that a ci holds. */
  String identifier() {
    if (text.isEmpty()) {
      throw error("<" + name + "> is empty; put a name into it");
    }
    return text;
  }

  String describe() {
    return "the " + name + (id().isEmpty() ? "" : " " + id());
  }

  InputException error(String message, Object... arguments) {
    return Expr.error(line, message, arguments);
  }
}
