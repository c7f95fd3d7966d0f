/**
 * Allocation-free algebra and plumbing that the other packages share. Not part of the API: anything
 * here, and any member elsewhere whose signature names a type from here, may change in any release.
 */
package so3lab.internal;
