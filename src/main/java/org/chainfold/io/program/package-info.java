/** Formats of programs: the PRISM language and JANI. */
@NullMarked
package org.chainfold.io.program;

import org.jspecify.annotations.NullMarked;
