/** Not API. What each figure shows: tables, recordings and studies turned into charts. */
package so3lab.plot.recipe;
