/** The PRISM language: parsing, compiling expressions, and exploring the reachable states. */
@NullMarked
package org.chainfold.language.prism;

import org.jspecify.annotations.NullMarked;
