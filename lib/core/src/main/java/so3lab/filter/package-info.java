/**
 * The filters, their settings, and what a filter of your own implements. A number such as (34) is
 * that of an equation in Aslam and Haydar, arXiv:2201.08998.
 */
package so3lab.filter;
