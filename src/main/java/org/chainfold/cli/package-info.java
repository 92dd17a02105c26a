/** The command line. Commands parse options, call the library and print; they decide nothing. */
@NullMarked
package org.chainfold.cli;

import org.jspecify.annotations.NullMarked;
