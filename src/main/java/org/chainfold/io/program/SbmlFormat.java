package org.chainfold.io.program;

import java.io.IOException;
import java.io.StringReader;
import java.util.List;
import java.util.MissingResourceException;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.io.format.Contents;
import org.chainfold.io.format.Format;
import org.chainfold.io.packed.Packaging;
import org.chainfold.io.text.InputFile;
import org.chainfold.io.text.Reading;
import org.chainfold.language.Expr;
import org.chainfold.language.Stage;
import org.chainfold.language.sbml.Element;
import org.chainfold.language.sbml.SbmlLanguage;
import org.chainfold.linalg.Internal;

/** SBML. Other XML comes here too, and is refused by the front end. */
@Internal
public final class SbmlFormat extends Format {
  private static final int BYTES_HELD_FOR_ONE = 16;
  private static final String NO_DOCTYPE = "SBML has no DOCTYPE, and none is read; remove it";

  public SbmlFormat() {
    super("an SBML model", List.of(), Takes.CONSTANTS, Takes.UNITS);
  }

  @Override
  public boolean recognises(InputFile file) throws IOException {
    String start = file.head().replace("\0", "");
    return start.indexOf('<') >= 0
        && start.matches(
            "(?s)[\\s\u00ef\u00bb\u00bf\u00fe\u00ff]*<(\\?xml|!--|!DOCTYPE|(\\w+:)?sbml).*");
  }

  @Override
  public Contents read(InputFile file, Reading reading) throws IOException {
    if (reading.flags().type() == ChainType.DTMC) {
      throw new InputException(
          "a reaction network is a CTMC, but --type says DTMC; leave out --type");
    }
    List<Stage> stages =
        SbmlLanguage.compile(
            parse(file.wholeText(Packaging.mostHeld() / BYTES_HELD_FOR_ONE)),
            reading.constants(),
            reading.flags().additions().molecules(),
            file.path().toString(),
            reading.compute());
    stages.get(0).space().notes().forEach(reading::note);
    return stages.size() == 1
        ? new Contents.OfProgram(stages.get(0).space())
        : new Contents.OfStages(stages);
  }

  /** The root of a text. No DTD is read, and so no entity but XML's own. */
  private static Element parse(String text) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    try {
      XMLStreamReader xml = factory.createXMLStreamReader(new StringReader(text.stripLeading()));
      for (int event = xml.next(); event != XMLStreamConstants.START_ELEMENT; event = xml.next()) {
        if (event == XMLStreamConstants.DTD) {
          throw Expr.error(xml.getLocation().getLineNumber(), NO_DOCTYPE);
        }
      }
      return Element.read(xml, 0);
    } catch (MissingResourceException e) {
      // The JDK throws this for a bad character in a DOCTYPE, as it lacks the message for that.
      throw new InputException(NO_DOCTYPE);
    } catch (XMLStreamException e) {
      throw Expr.error(
          e.getLocation() == null ? 1 : e.getLocation().getLineNumber(),
          "the XML is damaged: "
              + String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", "").strip()
              + " Export the model again");
    }
  }
}
