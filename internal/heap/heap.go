// Package heap readies the Go heap for a program that may be done within a twentieth of a second. Importing
// it is all it takes. That is for a main package to do, as it bears on the whole process.
//
// Such a program spends much of its time on the first touch of each page of memory, and on collecting garbage
// that it could as well leave behind. So on Linux its first 64 MiB come in huge pages, and about as much is
// allocated before anything is collected. From then on the heap is as any other.
package heap
