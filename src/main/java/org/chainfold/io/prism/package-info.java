/** The PRISM language: parsing, compiling expressions, and exploring the reachable states. */
@NullMarked
package org.chainfold.io.prism;

import org.jspecify.annotations.NullMarked;
