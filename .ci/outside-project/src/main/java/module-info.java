module example {
  requires org.coppice.decomposition;
}
