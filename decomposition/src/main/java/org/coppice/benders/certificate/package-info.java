/** The solver's side of a certificate: deriving a policy's cuts again, with their multipliers. */
package org.coppice.benders.certificate;
