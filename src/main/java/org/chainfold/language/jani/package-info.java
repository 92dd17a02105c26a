/** The front end for JANI models of the types dtmc and ctmc. */
@NullMarked
package org.chainfold.language.jani;

import org.jspecify.annotations.NullMarked;
