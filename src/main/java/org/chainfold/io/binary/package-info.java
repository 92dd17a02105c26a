/** What a file's bytes are before they are text: gzip and tar, and formats refused by name. */
@NullMarked
package org.chainfold.io.binary;

import org.jspecify.annotations.NullMarked;
