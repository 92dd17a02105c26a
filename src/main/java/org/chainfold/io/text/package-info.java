/** Lines, words and numbers of a user's file, in any encoding. */
@NullMarked
package org.chainfold.io.text;

import org.jspecify.annotations.NullMarked;
