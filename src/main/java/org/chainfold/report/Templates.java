package org.chainfold.report;

import gg.jte.ContentType;
import gg.jte.TemplateEngine;
import gg.jte.output.StringOutput;

/** The precompiled templates. They escape every value that they are given. */
final class Templates {
  private Templates() {}

  static String render(String template, Object value) {
    StringOutput output = new StringOutput();
    TemplateEngine.createPrecompiled(
            null,
            ContentType.Html,
            Templates.class.getClassLoader(),
            "org.chainfold.report.templates")
        .render(template, value, output);
    return output.toString().strip() + "\n";
  }
}
