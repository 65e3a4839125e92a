package org.coppice.model;

import java.util.Map;

/** The general expression. */
record Sum(@Override Map<Variable, Double> terms, @Override double constant)
    implements Expression {}
