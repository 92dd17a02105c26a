/** What a format is, and the file that it is asked to recognise. */
@NullMarked
package org.chainfold.io.format;

import org.jspecify.annotations.NullMarked;
