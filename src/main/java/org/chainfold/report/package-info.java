/** Views of results as text, JSON, CSV and HTML. They serve the command line alone. */
@NullMarked
package org.chainfold.report;

import org.jspecify.annotations.NullMarked;
