/** Formats of programs: the PRISM language, JANI and SBML. */
@NullMarked
package org.chainfold.io.program;

import org.jspecify.annotations.NullMarked;
