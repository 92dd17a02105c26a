package org.chainfold.io.table;

import java.io.ByteArrayInputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** One XML file of a workbook, read element by element. Namespaces are ignored, and so is a DTD. */
final class XmlPart {
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  private final XMLStreamReader xml;

  XmlPart(byte[] bytes) throws XMLStreamException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    // Without a DTD, these limits would count only the likes of &amp;.
    factory.setProperty("jdk.xml.totalEntitySizeLimit", 0);
    factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", 0);
    // Given bytes that it cannot decode, the parser prints to standard error.
    boolean isWide = bytes.length > 1 && (bytes[0] == -1 || bytes[0] == -2);
    int mark = bytes.length > 2 && bytes[0] == (byte) 0xEF ? 3 : 0;
    xml =
        factory.createXMLStreamReader(
            new InputStreamReader(
                new ByteArrayInputStream(bytes, mark, bytes.length - mark),
                isWide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8));
  }

  /** Moves to the next element, unless one of the given name, or the file, ends first. */
  boolean nextWithin(String outer) throws XMLStreamException {
    while (xml.hasNext()) {
      int event = xml.next();
      if (event == XMLStreamConstants.START_ELEMENT) {
        return true;
      } else if (event == XMLStreamConstants.END_ELEMENT && is(outer)) {
        return false;
      }
    }
    return false;
  }

  /** Moves to the next element of a name, within another. */
  boolean next(String name, String outer) throws XMLStreamException {
    while (nextWithin(outer)) {
      if (is(name)) {
        return true;
      }
    }
    return false;
  }

  boolean is(String name) {
    return xml.getLocalName().equals(name);
  }

  /** Empty if it is absent. */
  String attribute(String name) {
    return Objects.requireNonNullElse(xml.getAttributeValue(null, name), "");
  }

  boolean isSet(String name) {
    return attribute(name).equals("1") || attribute(name).equals("true");
  }

  String text() throws XMLStreamException {
    return unescaped(xml.getElementText());
  }

  /** The text of a string in runs, without its phonetic reading. */
  String richText() throws XMLStreamException {
    String outer = xml.getLocalName();
    StringBuilder text = new StringBuilder();
    while (nextWithin(outer)) {
      if (is("t")) {
        text.append(text());
      } else if (is("rPh")) {
        next("", "rPh");
      }
    }
    return text.toString();
  }

  static String unescaped(String text) {
    if (!text.contains("_x")) {
      return text;
    }
    Matcher codes = ESCAPE.matcher(text);
    return codes.replaceAll(
        code -> Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))));
  }
}
