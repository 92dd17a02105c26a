package org.chainfold.linalg;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The method only prices or chooses work. Whatever it decides, every bound stays true, so the
 * mutation run leaves it out.
 */
@Internal
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.METHOD)
public @interface Planning {}
