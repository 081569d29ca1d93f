package rdf

// SetChunkSize lets tests cut small files into many chunks.
func (l *Loader) SetChunkSize(size int) { l.chunkSize = size }
