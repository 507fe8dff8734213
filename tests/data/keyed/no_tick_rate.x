xof 0303txt 0032
Frame wheel {
  FrameTransformMatrix { 1.0,0.0,0.0,0.0, 0.0,1.0,0.0,0.0, 0.0,0.0,1.0,0.0, 4.0,0.0,0.0,1.0;; }
}
AnimationSet grow {
  Animation {
    { wheel }
    AnimationKey { 1; 2; 0;3;1.0,1.0,1.0;;, 50;3;3.0,3.0,3.0;;; }
  }
}
